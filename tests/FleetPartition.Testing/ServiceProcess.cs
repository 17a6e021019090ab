using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using FleetPartition.V1;
using Grpc.Net.Client;

namespace FleetPartition.Testing;

/// <summary>
/// <c>fleetpartition serve</c> as a real process on loopback, in a scratch folder. It keeps its ports and database when
/// started again.
/// </summary>
public sealed class ServiceProcess : IAsyncDisposable
{
    private const int LogLinesKept = 2000;

    private readonly ScratchFolder folder = new();
    private readonly ConcurrentQueue<string> log = [];
    private readonly ProcessStartInfo start;
    private readonly GrpcChannel channel;
    private Process? process;

    public ServiceProcess(params IEnumerable<string> arguments)
    {
        start = Command(["serve", "--grpc-port", $"{Grpc.Port}", "--http-port", $"{Http.Port}", .. arguments]);
        start.WorkingDirectory = folder.Path;
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        var soon = TimeSpan.FromMilliseconds(200);
        channel = GrpcChannel.ForAddress(
            Grpc,
            new()
            {
                MaxReceiveMessageSize = null,
                InitialReconnectBackoff = soon,
                MaxReconnectBackoff = soon,
            }
        );
        Client = new(channel);
    }

    /// <summary>Raised for each line that the service prints.</summary>
    public event Action<string>? Logged;

    public Uri Grpc { get; } = new($"http://127.0.0.1:{Machine.FreePort()}");

    public Uri Http { get; } = new($"http://127.0.0.1:{Machine.FreePort()}");

    public PartitionService.PartitionServiceClient Client { get; }

    /// <summary>The program of the next start. Change it only if FLEETPARTITION_UNDER_TEST is set.</summary>
    public string Executable
    {
        get => start.FileName;
        set => start.FileName = value;
    }

    /// <summary>The environment of the next start.</summary>
    public IDictionary<string, string?> Variables => start.Environment;

    /// <summary>The latest lines of standard output and standard error.</summary>
    public string Log => string.Join('\n', log);

    public Process Process => process ?? throw new InvalidOperationException("The service has not been started.");

    /// <summary>
    /// The executable that was built with the tests, or the one that FLEETPARTITION_UNDER_TEST names.
    /// </summary>
    public static ProcessStartInfo Command(params IEnumerable<string> arguments)
    {
        var start = Environment.GetEnvironmentVariable("FLEETPARTITION_UNDER_TEST") is { } published
            ? new ProcessStartInfo(Path.GetFullPath(published), arguments)
            : new(
                Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
                [Path.Combine(AppContext.BaseDirectory, "fleetpartition.dll"), .. arguments]
            );
        foreach (
            var name in start
                .Environment.Keys.Where(name =>
                    name.StartsWith("FLEETPARTITION_", StringComparison.Ordinal)
                    || name.StartsWith("OTEL_", StringComparison.Ordinal)
                )
                .ToList()
        )
            start.Environment.Remove(name);
        start.Environment["FLEETPARTITION_STRICT"] = "1";
        return start;
    }

    public static Task<ServiceProcess> StartAsync(params IEnumerable<string> arguments) =>
        new ServiceProcess(arguments).LaunchAsync();

    /// <summary>Starts the process, and waits until it listens.</summary>
    public async Task<ServiceProcess> LaunchAsync()
    {
        var listening = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        process?.Dispose();
        process = new() { StartInfo = start };
        process.OutputDataReceived += Record;
        process.ErrorDataReceived += Record;
        process.Start();
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        await Task.WhenAny(listening.Task, process.WaitForExitAsync(), Task.Delay(Machine.Timeout));
        if (listening.Task.IsCompleted)
            return this;
        await KillAsync();
        throw new InvalidOperationException($"The service did not start:\n{Log}");

        void Record(object sender, DataReceivedEventArgs line)
        {
            log.Enqueue(line.Data ?? "");
            Logged?.Invoke(line.Data ?? "");
            if (log.Count > LogLinesKept)
                log.TryDequeue(out _);
            if (
                line.Data?.Contains($":{Http.Port}", StringComparison.Ordinal) == true
                && line.Data.Contains("Listening", StringComparison.Ordinal)
            )
                listening.TrySetResult();
        }
    }

    /// <summary>As <c>kill -9</c>.</summary>
    public async Task KillAsync()
    {
        process?.Kill();
        await (process?.WaitForExitAsync() ?? Task.CompletedTask);
    }

    /// <summary>Sends a signal such as TERM, STOP or CONT.</summary>
    public Task SignalAsync(string signal) =>
        Machine.ExecuteAsync("sh", "-c", $"kill -{signal} {Process.Id.ToString(CultureInfo.InvariantCulture)}");

    /// <returns>The exit code after SIGTERM.</returns>
    public async Task<int> TerminateAsync()
    {
        await SignalAsync("TERM");
        await Process.WaitForExitAsync().WaitAsync(Machine.Timeout);
        return Process.ExitCode;
    }

    public async ValueTask DisposeAsync()
    {
        channel.Dispose();
        await KillAsync();
        process?.Dispose();
        folder.Dispose();
    }
}
