using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Text.Json;
using FleetPartition.Core.Recovery;
using FleetPartition.Jobs.Delivery;

namespace FleetPartition.Jobs;

/// <summary>The service's own spans and metrics.</summary>
internal sealed class JobTelemetry
{
    public const string Name = "FleetPartition";

    private static readonly ActivitySource Spans = new(Name);
    private static readonly InstrumentAdvice<double> Seconds = new()
    {
        HistogramBucketBoundaries = [0.001, 0.005, 0.01, 0.05, 0.1, 0.5, 1, 5, 10, 60, 300],
    };

    private readonly Histogram<double> waiting;
    private readonly Histogram<double> solving;
    private readonly Counter<long> outcomes;
    private readonly Counter<long> refusals;
    private readonly Counter<long> verifierFailures;
    private readonly Counter<long> fallbacks;
    private readonly Counter<long> overruns;
    private readonly UpDownCounter<int> stuckThreads;
    private readonly Gauge<int> depth;
    private readonly Gauge<int> brokerUp;

    public JobTelemetry(IMeterFactory meters)
    {
        var meter = meters.Create(Name);
        waiting = meter.CreateHistogram(
            "fleetpartition.job.wait",
            "s",
            "From acceptance to a worker's claim.",
            advice: Seconds
        );
        solving = meter.CreateHistogram(
            "fleetpartition.job.solve",
            "s",
            "The time that an attempt ran.",
            advice: Seconds
        );
        outcomes = meter.CreateCounter<long>(
            "fleetpartition.job.outcomes",
            description: "Jobs that ended or were queued again."
        );
        refusals = meter.CreateCounter<long>(
            "fleetpartition.request.errors",
            description: "Calls answered with an error."
        );
        verifierFailures = meter.CreateCounter<long>(
            "fleetpartition.verifier.failures",
            description: "Jobs for which no answer passed verification."
        );
        fallbacks = meter.CreateCounter<long>(
            "fleetpartition.fallbacks",
            description: "Steps that the usual way could not do."
        );
        overruns = meter.CreateCounter<long>(
            "fleetpartition.overruns",
            description: "Threads that did not stop when they were told to."
        );
        stuckThreads = meter.CreateUpDownCounter<int>(
            "fleetpartition.stuck.threads",
            description: "Those of them that still run."
        );
        depth = meter.CreateGauge<int>("fleetpartition.queue.depth", description: "Jobs that wait, over all replicas.");
        brokerUp = meter.CreateGauge<int>(
            "fleetpartition.broker.up",
            description: "Whether this replica can use NATS."
        );

        // An alert on a rise needs the series to exist before it.
        verifierFailures.Add(0);
        overruns.Add(0);
        stuckThreads.Add(0);
        foreach (var fallback in Enum.GetValues<Fallback>())
            fallbacks.Add(0, Tag(fallback));
    }

    public static Activity? StartSolving(JobRecord job)
    {
        ActivityContext.TryParse(job.TraceParent, null, isRemote: true, out var request);
        return Spans
            .StartActivity("solve", ActivityKind.Consumer, request)
            ?.SetTag("fleetpartition.job.id", job.Id)
            .SetTag("fleetpartition.job.attempt", job.Attempt);
    }

    public void Claimed(JobRecord job) =>
        waiting.Record(Math.Max(0, JobRecord.Now - job.CreateTime) / 1000.0, Tag(job.Lane));

    public void Ran(Lane lane, TimeSpan time) => solving.Record(time.TotalSeconds, Tag(lane));

    public void Outcome(string outcome) => outcomes.Add(1, new KeyValuePair<string, object?>("outcome", outcome));

    public void Refused(string reason) => refusals.Add(1, new KeyValuePair<string, object?>("reason", reason));

    public void VerifierFailed() => verifierFailures.Add(1);

    public void QueueDepth(Lane lane, int jobs) => depth.Record(jobs, Tag(lane));

    public void BrokerUp(bool isUp) => brokerUp.Record(isUp ? 1 : 0);

    public void ThreadGotStuck()
    {
        overruns.Add(1);
        stuckThreads.Add(1);
    }

    public void StuckThreadEnded() => stuckThreads.Add(-1);

    public void FellBack(Fallback fallback) => fallbacks.Add(1, Tag(fallback));

    private static KeyValuePair<string, object?> Tag(Fallback fallback) =>
        new("fallback", JsonNamingPolicy.SnakeCaseLower.ConvertName(fallback.ToString()));

    private static KeyValuePair<string, object?> Tag(Lane lane) => new("lane", lane.Name());
}
