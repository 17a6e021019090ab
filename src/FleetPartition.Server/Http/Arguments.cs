using FleetPartition.Jobs;

namespace FleetPartition.Server.Http;

/// <summary>
/// The values given for an endpoint's parameters. A wrong name or value is refused before any work is done.
/// </summary>
internal sealed class Arguments
{
    private readonly Dictionary<string, List<string>> values = new(StringComparer.OrdinalIgnoreCase);
    private readonly Parameter[] known;

    public Arguments(HttpContext call)
    {
        known = [.. call.GetEndpoint()!.Metadata.OfType<Parameter>()];
        foreach (var (name, texts) in call.Request.Query)
        foreach (var text in texts)
            Add(name, text ?? "");
    }

    public string? this[string name] => values.GetValueOrDefault(name)?[0];

    public IReadOnlyList<string> All(string name) => values.GetValueOrDefault(name) ?? [];

    public void Add(string name, string text)
    {
        var parameter = Array.Find(known, each => each.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw ServiceException.Invalid(
                "UNKNOWN_PARAMETER",
                name,
                $"This route takes {string.Join(", ", known.Select(each => each.Name))}; "
                    + $"it has no parameter \"{name}\"."
            );
        if (!values.TryAdd(name, []) && !parameter.IsRepeated)
            throw ServiceException.Invalid("INVALID_PARAMETER", name, $"{name} is given twice.");
        values[name].Add(text);
        parameter.Check(this);
    }
}
