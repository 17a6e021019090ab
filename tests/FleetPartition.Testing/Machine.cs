using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace FleetPartition.Testing;

/// <summary>What a command printed, and how it ended.</summary>
public sealed record Outcome(int ExitCode, string Output, string Errors);

/// <summary>A server that a test needs is neither installed nor to be had in a container.</summary>
public sealed class ServerMissingException(string message) : Exception(message);

/// <summary>Ports, programs and patience.</summary>
public static class Machine
{
    /// <summary>Far longer than anything takes, so that a loaded machine fails no test.</summary>
    public static readonly TimeSpan Timeout = TimeSpan.FromSeconds(90);

    // Below the range from which the system picks, so that a port stays free while its server restarts.
    private static int lastPort = Random.Shared.Next(20_000, 30_000);

    public static int FreePort()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref lastPort);
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, port);
                listener.Start();
                return port;
            }
            catch (SocketException taken) when (taken.SocketErrorCode == SocketError.AddressAlreadyInUse) { }
        }
    }

    public static string? FindProgram(string name, params IEnumerable<string> moreFolders) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Concat(moreFolders)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);

    public static async Task<Outcome> RunAsync(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        try
        {
            var output = process.StandardOutput.ReadToEndAsync();
            var errors = process.StandardError.ReadToEndAsync();
            await process.WaitForExitAsync().WaitAsync(Timeout);
            return new(process.ExitCode, await output, await errors);
        }
        finally
        {
            process.Kill();
        }
    }

    /// <summary>Runs a command that has to succeed.</summary>
    public static async Task ExecuteAsync(params string[] command)
    {
        var outcome = await RunAsync(new(command[0], command[1..]) { WorkingDirectory = Path.GetTempPath() });
        if (outcome.ExitCode != 0)
            throw new InvalidOperationException(
                $"{string.Join(' ', command)} failed: {outcome.Errors}{outcome.Output}"
            );
    }

    public static async Task UntilAsync(string what, Func<Task<bool>> condition)
    {
        for (var watch = Stopwatch.StartNew(); !await condition(); await Task.Delay(25))
            if (watch.Elapsed > Timeout)
                throw new TimeoutException($"Waited in vain until {what}.");
    }

    public static Task UntilAsync(string what, Func<bool> condition) =>
        UntilAsync(what, () => Task.FromResult(condition()));
}
