using System.CommandLine;
using System.Globalization;
using System.Net;
using FleetPartition.Server;

namespace FleetPartition.Cli.Service;

/// <summary>
/// An option that is an environment variable too: --grpc-port is FLEETPARTITION_GRPC_PORT. The option wins.
/// </summary>
/// <remarks>It is text until it is read, so that both sources are checked by the same code.</remarks>
internal sealed class Setting : Option<string>
{
    public Setting(string name, string helpName, string description)
        : base(name)
    {
        HelpName = helpName;
        Description = description;
    }

    public static string? Variable(string option) =>
        Environment.GetEnvironmentVariable(
            "FLEETPARTITION_" + option.TrimStart('-').Replace('-', '_').ToUpperInvariant()
        )
            is { Length: > 0 } value
            ? value
            : null;

    public string? Text(ParseResult parsed)
    {
        var given = parsed.GetValue(this);
        return given is "" ? throw Wrong("a value", given) : given ?? Variable(Name);
    }

    public int? Integer(ParseResult parsed, int least = 1, int most = int.MaxValue) =>
        Text(parsed) switch
        {
            null => null,
            var text
                when int.TryParse(text, CultureInfo.InvariantCulture, out var value)
                    && value >= least
                    && value <= most => value,
            var text => throw Wrong(
                most == int.MaxValue ? $"a whole number of {least} or more" : $"a whole number from {least} to {most}",
                text
            ),
        };

    public int? Port(ParseResult parsed) => Integer(parsed, 0, IPEndPoint.MaxPort);

    public IPAddress? Address(ParseResult parsed) =>
        Text(parsed) switch
        {
            null => null,
            "localhost" => IPAddress.Loopback,
            var text => IPAddress.TryParse(text, out var address)
                ? address
                : throw Wrong("an IP address, such as 127.0.0.1 or 0.0.0.0", text),
        };

    /// <summary>A number with ms, s, m, h or d. A bare number is seconds.</summary>
    public TimeSpan? Duration(ParseResult parsed, double leastSeconds, int mostDays)
    {
        if (Text(parsed) is not { } text)
            return null;
        var number = text.TrimEnd('m', 's', 'h', 'd');
        var unit = text[number.Length..] switch
        {
            "ms" => 0.001,
            "" or "s" => 1,
            "m" => 60,
            "h" => TimeSpan.SecondsPerHour,
            "d" => TimeSpan.SecondsPerDay,
            _ => double.NaN,
        };
        return
            double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var count)
            && count * unit >= leastSeconds
            && count * unit <= mostDays * TimeSpan.SecondsPerDay
            ? TimeSpan.FromSeconds(count * unit)
            : throw Wrong($"a time from {leastSeconds}s to {mostDays}d, such as 30s, 5m or 12h", text);
    }

    /// <summary>The value that stands where the given word does in the help name, such as "text|json".</summary>
    public T? Choice<T>(ParseResult parsed, params T[] values)
        where T : struct
    {
        if (Text(parsed) is not { } text)
            return null;
        var words = HelpName!.Split('|');
        var index = Array.IndexOf(words, text.ToLowerInvariant());
        return index >= 0 ? values[index] : throw Wrong($"one of {string.Join(", ", words)}", text);
    }

    private SettingsException Wrong(string expected, string given) => new($"{Name} takes {expected}, not \"{given}\".");
}
