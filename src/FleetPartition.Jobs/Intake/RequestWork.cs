using FleetPartition.Core;
using FleetPartition.Jobs.Delivery;
using FleetPartition.Jobs.Working;

namespace FleetPartition.Jobs.Intake;

/// <summary>
/// Runs the computing that a request does outside a job: reading a map, checking a problem, writing a file.
/// </summary>
/// <remarks>
/// Their cost depends on the input, so they are bounded like jobs: a few at a time in each lane, within the time limit.
/// </remarks>
internal sealed class RequestWork(JobSettings settings) : IDisposable
{
    private readonly SemaphoreSlim light = new(2 * Environment.ProcessorCount);
    private readonly SemaphoreSlim heavy = new(Environment.ProcessorCount);

    public async Task<T> RunAsync<T>(Lane lane, Func<CancellationToken, T> work, CancellationToken cancellation)
    {
        var slots = lane == Lane.Light ? light : heavy;
        await slots.WaitAsync(cancellation);
        using var limited = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limited.CancelAfter(settings.TimeLimit);
        try
        {
            return await OwnThread.Run(() => work(limited.Token));
        }
        catch (InvalidProblemException refusal)
        {
            throw ServiceException.From(refusal);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw Attempt.TimeLimitExceeded(settings);
        }
        finally
        {
            slots.Release();
        }
    }

    public void Dispose()
    {
        light.Dispose();
        heavy.Dispose();
    }
}
