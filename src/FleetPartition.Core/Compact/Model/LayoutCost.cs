using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Compact.Model;

/// <summary>The objective that the method minimises. Every term is a length of border.</summary>
/// <remarks>
/// The cost of a layout is the sum of <see cref="OfEdge"/> over its borders, <see cref="OfVertex"/> over their
/// vertices, <see cref="OfNeck"/> over its narrow places, <see cref="OfStranded"/> over its regions, and
/// <see cref="OfMoved"/>. Seeds, edits and the Newton step all take their prices from here.
/// </remarks>
internal sealed class LayoutCost
{
    /// <summary>The cost of a vertex, over its border's length scale.</summary>
    public const double VertexPrice = 0.006;

    /// <summary>The cost of a border through a start, over its length scale. No neck covers that case.</summary>
    private const double StartOnBorderPrice = 0.5;

    /// <summary>
    /// Necks count for a little less when layouts are compared than in the Newton step, since their energy is only an
    /// estimate.
    /// </summary>
    private const double NeckWeight = 0.8;

    /// <summary>The cost of ground out of a robot's reach, in region sides.</summary>
    private const double StrandedPrice = 1.2;

    /// <summary>Half of that price is paid once this part of the region is out of reach.</summary>
    private const double HalfPriceAt = 0.06;

    /// <summary>Far more than all borders together, in a frame of size 1.</summary>
    public const double StrandedRobotPrice = 1e5;

    /// <summary>Moving a whole region's work costs as much as a border this many of its sides long.</summary>
    private const double MovingPriceInSides = 6;

    /// <summary>
    /// With a sweep direction, a border along it costs this much of its length. One across it costs its length more.
    /// </summary>
    private const double AlongSweepPrice = 0.25;

    /// <summary>
    /// The price has a kink at the sweep direction, which holds borders to it. It is smoothed over this angle, in
    /// radians.
    /// </summary>
    private const double KinkSmoothing = 0.01;

    /// <param name="meanSide">The side of a square with the mean area of a region.</param>
    /// <param name="isReplan">Whether some robot has a region in a plan in force.</param>
    /// <param name="preferences">What the caller has asked of the borders.</param>
    public LayoutCost(double meanSide, bool isReplan, CostPreferences preferences)
    {
        MovingPrice = isReplan ? preferences.MovingFactor * MovingPriceInSides / meanSide : 0;
        Preferences = preferences;
    }

    public CostPreferences Preferences { get; }

    /// <summary>The cost of taking one unit of load from its owner in the plan in force.</summary>
    public double MovingPrice { get; }

    public static double OfVertex(double lengthScale, bool isFixed, bool isLoneStart)
    {
        if (isLoneStart)
            return lengthScale * StartOnBorderPrice;
        return isFixed ? 0 : lengthScale * VertexPrice;
    }

    public static double OfNeck(double energy) => NeckWeight * energy;

    /// <summary>The cost, in region sides, of having a part of a region out of its robot's reach.</summary>
    public static double OfStranded(double part) => StrandedPrice * (part / (part + HalfPriceAt) + part);

    /// <summary>
    /// The cost of a robot that the verifier's test finds stranded. It exceeds any layout's other costs, so such robots
    /// rank first.
    /// </summary>
    public static double OfStrandedRobot(double part) => part > 0 ? StrandedRobotPrice * (1 + part) : 0;

    public double OfMoved(double load) => MovingPrice * load;

    public double OfEdge(Vec from, Vec to)
    {
        var length = from.DistanceTo(to);
        return Preferences.Sweep is { } sweep ? AlongSweepPrice * length + Across(sweep, to - from) : length;
    }

    /// <summary>The cost of a unit of border in a direction of length 1, and its derivatives.</summary>
    public UnitCost OfDirection(Vec direction)
    {
        if (Preferences.Sweep is not { } sweep)
            return new(1, direction, 1);
        var across = Across(sweep, direction);
        var gradient =
            (sweep.Left * sweep.Cross(direction) + sweep * (KinkSmoothing * KinkSmoothing * sweep.Dot(direction)))
            / across;

        // The true curvature is next to 0 off the kink, and a step would overshoot it. This bounds the cost from above.
        var curvature = Across(sweep.Left, direction) * Across(sweep.Left, direction) / across;
        return new(AlongSweepPrice + across, direction * AlongSweepPrice + gradient, AlongSweepPrice + curvature);
    }

    /// <summary>The extent of a vector across the sweep direction, smoothed where that is 0.</summary>
    private static double Across(Vec sweep, Vec vector) =>
        new Vec(sweep.Cross(vector), KinkSmoothing * sweep.Dot(vector)).Length;
}

/// <param name="Sweep">The direction that borders should run along, of length 1, or null.</param>
/// <param name="MovingFactor">A factor on the price of moved work.</param>
internal readonly record struct CostPreferences(Vec? Sweep, double MovingFactor = 1);

/// <summary>The cost of an edge of length 1.</summary>
/// <param name="Value">The cost.</param>
/// <param name="Gradient">
/// Its derivative by the position of the edge's end. It is the same for an edge of any length.
/// </param>
/// <param name="Curvature">
/// Its second derivative by a sideways move of that end. For a longer edge, divide by the length.
/// </param>
internal readonly record struct UnitCost(double Value, Vec Gradient, double Curvature);
