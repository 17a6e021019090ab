using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Planning;

/// <summary>Shares out the parts of a workspace: who gets how much of each, with every robot's total exact.</summary>
/// <remarks>
/// Each robot first gets a portion of the part where it starts, and what it held before. Every later portion fills a
/// robot or empties a part. So free robots with no previous plan get at most parts + robots − 1 portions.
/// </remarks>
internal sealed class Allotment
{
    /// <summary>A remainder under a tenth of the share tolerance is not worth a piece of its own.</summary>
    private const double Negligible = 1e-10;

    /// <summary>A robot that must cross keeps at least this part of its proportional claim round its start.</summary>
    private const double LeastKeptAtStart = 0.1;

    /// <summary>
    /// Less than this part of its share is a sliver of the previous plan, and no reason to go there again.
    /// </summary>
    private const double LeastHeldOfShare = 1e-6;

    private readonly CleanProblem problem;
    private readonly Box[] bounds;
    private readonly double[] supply;
    private readonly double[] demand;
    private readonly Vec?[] positions;
    private readonly List<Portion>[] portions;
    private readonly List<int>[] partsOf;

    private Allotment(CleanProblem problem)
    {
        this.problem = problem;
        var total = problem.TotalWork;
        bounds = Array.ConvertAll(problem.Parts, part => part.Ground.Bounds);
        supply = Array.ConvertAll(problem.Parts, part => part.IsFinished ? 0 : part.Work / total);
        demand = Array.ConvertAll(problem.Fleet, robot => robot.Share);
        positions = Array.ConvertAll(problem.Fleet, robot => robot.Start);
        portions = Array.ConvertAll(problem.Parts, _ => new List<Portion>());
        partsOf = Array.ConvertAll(problem.Fleet, _ => new List<int>());
    }

    /// <summary>The portions of each part, in the fleet's order.</summary>
    public static Portion[][] Of(CleanProblem problem, CancellationToken cancellation)
    {
        var fleet = problem.Fleet;
        if (problem.Parts.Length == 1 || problem.Options.KeepRobotsInParts)
        {
            var byPart = fleet
                .Select((robot, i) => new Portion(i, robot.Capacity))
                .ToLookup(portion => fleet[portion.Robot].Part ?? 0);
            return [.. problem.Parts.Select((_, part) => byPart[part].ToArray())];
        }

        var allotment = new Allotment(problem);
        var held = Array.ConvertAll(fleet, allotment.HeldBefore);
        foreach (
            var starters in Enumerable
                .Range(0, fleet.Length)
                .Where(i => fleet[i].Part is not null)
                .GroupBy(i => fleet[i].Part!.Value)
        )
            allotment.ShareStartPart(starters.Key, [.. starters], held);
        allotment.KeepWhatWasHeld(held);
        foreach (var robot in Enumerable.Range(0, fleet.Length).OrderByDescending(i => allotment.demand[i]))
            allotment.Fill(robot, cancellation);
        allotment.CoverTheRest(cancellation);
        return Array.ConvertAll(allotment.portions, each => each.OrderBy(portion => portion.Robot).ToArray());
    }

    /// <summary>Today's work in a robot's previous region, by part.</summary>
    private Dictionary<int, double> HeldBefore(FleetRobot robot)
    {
        var held = new Dictionary<int, double>();
        if (robot.Previous is null)
            return held;
        var heldBounds = robot.Previous.Region.Bounds;
        var total = problem.TotalWork;
        for (var part = 0; part < bounds.Length; part++)
        {
            if (!heldBounds.Meets(bounds[part]))
                continue;
            var work =
                problem.Work.Of(
                    problem.Common(robot.Previous.Shapes, problem.Overlay.ToShapes(problem.Parts[part].Ground))
                ) / total;
            if (work > LeastHeldOfShare * robot.Share)
                held[part] = work;
        }

        return held;
    }

    /// <summary>
    /// Gives as many robots as fit their whole share in the part where they start, the smallest first. The others share
    /// what is left of it.
    /// </summary>
    private void ShareStartPart(int part, int[] starters, Dictionary<int, double>[] held)
    {
        if (supply[part] <= Negligible)
        {
            portions[part].AddRange(starters.Select(robot => new Portion(robot, problem.Fleet[robot].Capacity)));
            supply[part] = 0;
            return;
        }

        var wanted = Array.ConvertAll(starters, robot => WantedInStartPart(robot, part, held[robot]));
        Array.Sort(wanted, starters);
        var totalWanted = wanted.Sum();
        var reserve = LeastKeptAtStart * Math.Min(1, supply[part] / totalWanted);
        var next = 0;
        for (; next < starters.Length; next++)
        {
            var reservedForOthers = reserve * (totalWanted - wanted[next]);
            var allFit = totalWanted - supply[part] <= Negligible;
            var rounding = allFit ? Negligible : 0;
            if (supply[part] - wanted[next] < reservedForOthers - rounding)
                break;
            Give(starters[next], part, wanted[next]);
            totalWanted -= wanted[next];
        }

        var left = supply[part];
        for (; next < starters.Length; next++)
            Give(starters[next], part, left * wanted[next] / totalWanted);
    }

    /// <summary>All that a robot did not hold elsewhere, and at least what it held here.</summary>
    private double WantedInStartPart(int robot, int part, Dictionary<int, double> held)
    {
        var heldElsewhere = held.Where(other => other.Key != part).Sum(other => other.Value);
        var heldHere = held.GetValueOrDefault(part, LeastKeptAtStart * demand[robot]);
        return Math.Max(demand[robot] - heldElsewhere, Math.Min(demand[robot], heldHere));
    }

    private void KeepWhatWasHeld(Dictionary<int, double>[] held)
    {
        for (var robot = 0; robot < held.Length; robot++)
        {
            var elsewhere = held[robot].Where(each => each.Key != problem.Fleet[robot].Part);
            foreach (var (part, work) in elsewhere.OrderByDescending(each => each.Value))
            {
                var kept = Math.Min(work, Math.Min(demand[robot], supply[part]));
                if (kept > Negligible)
                    Give(robot, part, kept);
            }
        }
    }

    /// <summary>
    /// Fills up where the robot already is, then in a part that takes all it lacks, and else in the nearest.
    /// </summary>
    private void Fill(int robot, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        foreach (var part in partsOf[robot].ToArray())
            TakeFrom(part);
        if (demand[robot] <= Negligible)
            return;
        int[] open = [.. Enumerable.Range(0, supply.Length).Where(part => supply[part] > Negligible)];
        if (open.Length == 0)
            return;

        // A robot that is nowhere yet begins in the part that fits it best.
        var place = positions[robot]
            ?? bounds[open.MinBy(part => (Fits(part) ? 0 : 1) + Math.Abs(supply[part] - demand[robot]))].Centre;
        open = [.. open.OrderBy(part => bounds[part].Centre.DistanceTo(place))];
        var largest = open.Max(part => supply[part]);
        for (var i = 0; i < open.Length && demand[robot] > Negligible; i++)
        {
            var whole = largest >= demand[robot] - Negligible ? Array.FindIndex(open, i, Fits) : -1;
            TakeFrom(open[whole < 0 ? i : whole]);
        }

        bool Fits(int part) => supply[part] > Negligible && supply[part] >= demand[robot] - Negligible;

        void TakeFrom(int part)
        {
            var amount = Math.Min(demand[robot], supply[part]);
            if (amount > Negligible)
                Give(robot, part, amount);
        }
    }

    /// <summary>
    /// A part with a negligible amount of work goes to the robot that held it, or else to the nearest.
    /// </summary>
    private void CoverTheRest(CancellationToken cancellation)
    {
        for (var part = 0; part < portions.Length; part++)
        {
            cancellation.ThrowIfCancellationRequested();
            var centre = bounds[part].Centre;
            if (portions[part].Count == 0)
                portions[part]
                    .Add(new Portion(Enumerable.Range(0, demand.Length).MinBy(robot => Distance(robot, centre)), 1));
        }

        double Distance(int robot, Vec centre) =>
            problem.Fleet[robot].Previous?.Region.Rings.Sum(ring => RingMath.Winding(ring, centre)) > 0
                ? -1
                : positions[robot]?.DistanceTo(centre) ?? double.MaxValue;
    }

    private void Give(int robot, int part, double amount)
    {
        var earlier = portions[part].FindIndex(portion => portion.Robot == robot);
        if (earlier < 0)
            portions[part].Add(new Portion(robot, amount));
        else
            portions[part][earlier] = new Portion(robot, portions[part][earlier].Amount + amount);
        partsOf[robot].Add(part);
        demand[robot] -= amount;
        supply[part] -= amount;
        positions[robot] ??= bounds[part].Centre;
    }
}

/// <summary>The work that one robot gets in one part, in proportion to the part's other portions.</summary>
internal readonly record struct Portion(int Robot, double Amount);
