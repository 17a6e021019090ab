namespace FleetPartition.Core.Compact.Searching;

/// <summary>Tells when cutting groups again has stopped gaining.</summary>
/// <remarks>
/// It waits for a number of cuts, so that each robot has had its turn. It also waits for an amount of work, because a
/// rare gain is worth many tries where tries are cheap.
/// </remarks>
/// <param name="robots">The size of the fleet.</param>
/// <param name="spentAtFirst">What the search has spent so far, in units of its budget.</param>
internal sealed class Patience(int robots, double spentAtFirst)
{
    /// <summary>A cut gains if it saves this part of its group's cost.</summary>
    private const double LeastGain = 0.02;

    /// <summary>It waits for one cut a robot, and so many more.</summary>
    private const int ExtraCuts = 2;

    private const double LeastWork = 12_000;

    private int cutsWithoutGain;
    private double spentAtGain = spentAtFirst;

    public bool HasRunOut { get; private set; }

    /// <param name="saving">The part of its group's cost that a cut saved.</param>
    /// <param name="spent">What the search has spent by now.</param>
    public void RecordCut(double saving, double spent)
    {
        cutsWithoutGain++;
        if (saving > LeastGain)
        {
            cutsWithoutGain = 0;
            spentAtGain = spent;
        }

        HasRunOut = cutsWithoutGain >= robots + ExtraCuts && spent - spentAtGain >= LeastWork;
    }
}
