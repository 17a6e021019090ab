using DotNet.Testcontainers.Builders;
using DotNet.Testcontainers.Containers;

namespace FleetPartition.Testing;

/// <summary>A real server on a loopback port: the installed program if there is one, and else a container.</summary>
public abstract class Backend : IAsyncDisposable
{
    private IContainer? container;

    public int Port { get; } = Machine.FreePort();

    public abstract bool IsInstalled { get; }

    protected ScratchFolder Folder { get; } = new();

    /// <summary>Starts it, or starts it again with its port and its data.</summary>
    /// <exception cref="ServerMissingException">It is not installed, and there is no Docker engine.</exception>
    public async Task StartAsync()
    {
        try
        {
            await (IsInstalled ? StartInstalledAsync() : (container ??= NewContainer()).StartAsync());
        }
        catch (DockerUnavailableException)
        {
            throw new ServerMissingException(
                $"This needs a {GetType().Name}: install Debian's postgresql and nats-server, or run a Docker engine."
            );
        }
    }

    public Task StopAsync() => IsInstalled ? StopInstalledAsync() : container?.StopAsync() ?? Task.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        await (IsInstalled ? StopInstalledAsync() : container?.DisposeAsync().AsTask() ?? Task.CompletedTask);
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected abstract IContainer NewContainer();

    protected abstract Task StartInstalledAsync();

    /// <summary>Stops it without warning, as in a crash. Does nothing if it is not running.</summary>
    protected abstract Task StopInstalledAsync();
}
