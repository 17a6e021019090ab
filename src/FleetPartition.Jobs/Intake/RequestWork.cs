using FleetPartition.Core;
using FleetPartition.Jobs.Delivery;
using FleetPartition.Jobs.Working;

namespace FleetPartition.Jobs.Intake;

/// <summary>
/// Runs the computing that a request does outside a job: reading a map, checking a problem, writing a file.
/// </summary>
/// <remarks>
/// Their cost depends on the input, so they are bounded like jobs: a few at a time in each lane, within the time limit.
/// Exports have slots of their own, so that downloads cannot delay intake.
/// </remarks>
internal sealed class RequestWork(JobSettings settings, StuckThreads stuck)
{
    private readonly FairSlots lightIntake = new(2 * Environment.ProcessorCount);
    private readonly FairSlots heavyIntake = new(Environment.ProcessorCount);
    private readonly FairSlots lightExports = new(2 * Environment.ProcessorCount);
    private readonly FairSlots heavyExports = new(Environment.ProcessorCount);

    public Task<T> IntakeAsync<T>(
        string client,
        Lane lane,
        Func<CancellationToken, T> work,
        CancellationToken cancellation
    ) => RunAsync(lane == Lane.Light ? lightIntake : heavyIntake, client, work, cancellation);

    public Task<T> ExportAsync<T>(
        string client,
        Lane lane,
        Func<CancellationToken, T> work,
        CancellationToken cancellation
    ) => RunAsync(lane == Lane.Light ? lightExports : heavyExports, client, work, cancellation);

    private async Task<T> RunAsync<T>(
        FairSlots slots,
        string client,
        Func<CancellationToken, T> work,
        CancellationToken cancellation
    )
    {
        await slots.TakeAsync(client, cancellation);
        using var limited = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limited.CancelAfter(settings.TimeLimit);
        var token = limited.Token;
        var thread = OwnThread.Run(() => work(token));
        try
        {
            return await thread.WaitAsync(token);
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
            await stuck.WaitOrLeaveAsync(thread, $"a request of {client}");
            slots.Release(client);
        }
    }
}
