namespace FleetPartition.Core.Planning;

/// <summary>Reports progress that never goes back, though a stage may be tried again.</summary>
internal sealed class ProgressMeter(IProgress<double>? listener)
{
    /// <summary>What is left for verifying and reporting.</summary>
    private const double AfterDividing = 0.05;

    private readonly Lock gate = new();
    private double reached = -1;

    public void Report(double fraction)
    {
        lock (gate)
        {
            if (fraction > reached)
            {
                reached = fraction;
                listener?.Report(fraction);
            }
        }
    }

    /// <summary>A listener for one stage, which maps its 0 to 1 onto a range of the whole.</summary>
    public IProgress<double> Between(double from, double to) => new Stage(this, from, to);

    private sealed class Stage(ProgressMeter meter, double from, double to) : IProgress<double>
    {
        public void Report(double value) =>
            meter.Report((from + (to - from) * Math.Clamp(value, 0, 1)) * (1 - AfterDividing));
    }
}
