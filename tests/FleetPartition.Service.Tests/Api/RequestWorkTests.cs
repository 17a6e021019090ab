using FleetPartition.Formats;
using FleetPartition.Jobs;
using FleetPartition.Jobs.Delivery;
using FleetPartition.Jobs.Intake;
using FleetPartition.Jobs.Working;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;

namespace FleetPartition.Service.Tests.Api;

public sealed class RequestWorkTests : IDisposable
{
    private readonly ServiceProvider services = new ServiceCollection()
        .AddMetrics()
        .AddSingleton<JobTelemetry>()
        .BuildServiceProvider();

    public void Dispose() => services.Dispose();

    [Fact]
    public async Task Work_that_ignores_its_token_gives_up_its_slot()
    {
        var work = NewWork(
            new() { TimeLimit = TimeSpan.FromMilliseconds(50), StopTime = TimeSpan.FromMilliseconds(10) }
        );
        var never = new TaskCompletionSource<bool>();

        // These are more than there are slots.
        var calls = Enumerable
            .Range(0, 2 * Environment.ProcessorCount)
            .Select(_ =>
                Assert.ThrowsAsync<ServiceException>(() =>
                    work.IntakeAsync("busy", Lane.Heavy, _ => never.Task.Result, default)
                )
            );
        var refusals = await Task.WhenAll(calls).WaitAsync(Machine.Timeout);
        never.SetResult(true);

        Assert.All(refusals, refusal => Assert.Equal("TIME_LIMIT_EXCEEDED", refusal.Reason));
    }

    [Fact]
    public async Task Exports_delay_neither_intake_nor_another_clients_export_and_end_with_their_caller()
    {
        var work = NewWork(new());
        using var caller = new CancellationTokenSource();
        var exports = Enumerable
            .Range(0, 8 * Environment.ProcessorCount)
            .Select(i =>
                work.ExportAsync("busy", i % 2 == 0 ? Lane.Light : Lane.Heavy, RunUntilCancelled, caller.Token)
            )
            .ToList();

        foreach (var lane in new[] { Lane.Light, Lane.Heavy })
        {
            Assert.True(await work.IntakeAsync("busy", lane, _ => true, default).WaitAsync(Machine.Timeout));
            Assert.True(await work.ExportAsync("other", lane, _ => true, default).WaitAsync(Machine.Timeout));
        }

        await caller.CancelAsync();
        foreach (var export in exports)
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => export);
        Assert.True(await work.ExportAsync("busy", Lane.Heavy, _ => true, default).WaitAsync(Machine.Timeout));
    }

    [Fact]
    public async Task A_free_slot_goes_to_the_client_that_holds_fewest()
    {
        var slots = new FairSlots(2);
        foreach (var client in new[] { "a", "a", "b" })
            await slots.TakeAsync(client, default);
        var earlier = slots.TakeAsync("a", default);
        var later = slots.TakeAsync("c", default);

        slots.Release("a");

        await later.WaitAsync(Machine.Timeout);
        Assert.False(earlier.IsCompleted);
    }

    [Fact]
    public void Masks_stop_being_written_once_cancelled()
    {
        var map = MapReader.Read([new("field.geojson", System.Text.Encoding.UTF8.GetBytes(Maps.Field()))]);
        var partition = Core.Partitioner.Partition(map.Problem);
        using var caller = new CancellationTokenSource();
        var regions = new CancellingList<Core.Region>(partition.Regions, caller);

        Assert.Throws<OperationCanceledException>(() =>
            PlanWriter.WriteDownload(
                map.Problem,
                partition with
                {
                    Regions = regions,
                },
                PlanFormat.Named("nav2-keepout")!,
                null,
                caller.Token
            )
        );
    }

    private static bool RunUntilCancelled(CancellationToken cancellation)
    {
        cancellation.WaitHandle.WaitOne();
        throw new OperationCanceledException(cancellation);
    }

    /// <summary>Cancels when it is first read, which is after the writer has started.</summary>
    private sealed class CancellingList<T>(IReadOnlyList<T> items, CancellationTokenSource source) : IReadOnlyList<T>
    {
        public int Count => items.Count;

        public T this[int index] => items[index];

        public IEnumerator<T> GetEnumerator()
        {
            source.Cancel();
            return items.GetEnumerator();
        }

        System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
    }

    private RequestWork NewWork(JobSettings settings) =>
        new(settings, new(settings, services.GetRequiredService<JobTelemetry>(), NullLogger<StuckThreads>.Instance));
}
