namespace FleetPartition.Core.HertLumelsky;

/// <summary>A predecessor polygon: what earlier pieces left over behind an edge. It has no sites.</summary>
/// <param name="area">Its area, with that of its own predecessors.</param>
internal sealed class PredPoly(double area)
{
    public double Area => area;

    /// <summary>
    /// The convex piece at its root. The edge that it lies behind is a part of that piece's closing edge.
    /// </summary>
    public List<Corner> W { get; set; } = [];
}
