using System.Diagnostics;
using DotNet.Testcontainers.Containers;
using Testcontainers.Nats;

namespace FleetPartition.Testing;

public sealed class NatsServer : Backend
{
    private static readonly string? Program = Machine.FindProgram("nats-server", "/usr/sbin");

    private Process? process;
    private string log = "";

    public string Url => $"nats://127.0.0.1:{Port}";

    /// <summary>More arguments for the next start. A container takes none.</summary>
    public IReadOnlyList<string> Arguments { get; set; } = [];

    /// <summary>What an installed server has logged since its latest start.</summary>
    public string Log => File.Exists(log) ? File.ReadAllText(log) : "";

    public override bool IsInstalled => Program is not null;

    /// <summary>Three nodes of one cluster, not yet started.</summary>
    public static NatsServer[] NewCluster()
    {
        string[] routes = [.. Enumerable.Range(0, 3).Select(_ => $"nats://127.0.0.1:{Machine.FreePort()}")];
        return
        [
            .. routes.Select(
                (route, i) =>
                    new NatsServer
                    {
                        Arguments =
                        [
                            $"--name=node{i}",
                            "--cluster_name=trial",
                            $"--cluster={route}",
                            $"--routes={string.Join(',', routes)}",
                        ],
                    }
            ),
        ];
    }

    /// <summary>Removes the data of an installed server that is stopped.</summary>
    public void Wipe() => Directory.Delete(Folder["jetstream"], recursive: true);

    protected override IContainer NewContainer() =>
        new NatsBuilder("nats:2.11").WithPortBinding(Port, NatsBuilder.NatsClientPort).Build();

    protected override async Task StartInstalledAsync()
    {
        log = Folder[$"{Guid.NewGuid()}.log"];
        process = Process.Start(
            Program!,
            [
                "--jetstream",
                "--addr",
                "127.0.0.1",
                "--port",
                $"{Port}",
                "--store_dir",
                Folder.Path,
                "--log",
                log,
                .. Arguments,
            ]
        );
        await Machine.UntilAsync("NATS is ready", () => Log.Contains("Server is ready", StringComparison.Ordinal));
    }

    protected override async Task StopInstalledAsync()
    {
        using var stopping = process;
        process = null;
        stopping?.Kill();
        await (stopping?.WaitForExitAsync() ?? Task.CompletedTask);
    }
}
