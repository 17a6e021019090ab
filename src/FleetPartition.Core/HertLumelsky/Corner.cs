using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.HertLumelsky;

/// <summary>An entry of the paper's list W, which runs counter-clockwise round a convex piece from w1 to wm.</summary>
/// <remarks>
/// The closing edge (wm, w1) leads to NextNeighbor, if there is one, and never has a predecessor behind it.
/// </remarks>
/// <param name="Point">A vertex, a Steiner point or a site's place.</param>
/// <param name="Behind">PredPoly of the edge that leaves this point.</param>
/// <param name="Sites">The sites and pseudo-sites here.</param>
internal readonly record struct Corner(Vec Point, PredPoly? Behind = null, ReadOnlyMemory<SiteDemand> Sites = default);
