using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Compact.Model;

/// <summary>
/// One way to divide a subproblem: for each claim, the edges of its region in no order. It never changes.
/// </summary>
/// <remarks>A layout made from another shares the arrays of the regions that are the same.</remarks>
internal sealed class Layout(Edge[][] regions)
{
    public Edge[][] Regions => regions;

    public int Count => regions.Length;

    public Edge[] this[int region] => regions[region];

    public static Layout Of(List<Edge>[] regions) => new(Array.ConvertAll(regions, edges => edges.ToArray()));

    /// <summary>Only some of the regions, in the order given.</summary>
    public Layout Only(int[] group) => new(Array.ConvertAll(group, region => regions[region]));

    /// <summary>Each region's rings, with its ground on their left.</summary>
    public Vec[][][] ToRings() => Array.ConvertAll(regions, RingChainer.Of);
}
