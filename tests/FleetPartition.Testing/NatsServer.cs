using System.Diagnostics;
using DotNet.Testcontainers.Containers;
using Testcontainers.Nats;

namespace FleetPartition.Testing;

public sealed class NatsServer : Backend
{
    private static readonly string? Program = Machine.FindProgram("nats-server", "/usr/sbin");

    private Process? process;

    public string Url => $"nats://127.0.0.1:{Port}";

    protected override bool IsInstalled => Program is not null;

    protected override IContainer NewContainer() =>
        new NatsBuilder("nats:2.11").WithPortBinding(Port, NatsBuilder.NatsClientPort).Build();

    protected override async Task StartInstalledAsync()
    {
        var log = Folder[$"{Guid.NewGuid()}.log"];
        process = Process.Start(
            Program!,
            ["--jetstream", "--addr", "127.0.0.1", "--port", $"{Port}", "--store_dir", Folder.Path, "--log", log]
        );
        await Machine.UntilAsync("NATS is ready", () =>
            File.Exists(log) && File.ReadAllText(log).Contains("Server is ready", StringComparison.Ordinal)
        );
    }

    protected override async Task StopInstalledAsync()
    {
        using var stopping = process;
        process = null;
        stopping?.Kill();
        await (stopping?.WaitForExitAsync() ?? Task.CompletedTask);
    }
}
