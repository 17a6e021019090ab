using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Compact.Relaxing;

/// <summary>A layout with exact shares, and its cost.</summary>
/// <param name="Layout">Each region's edges.</param>
/// <param name="SplitWalls">The pieces of each edge of the subproblem's outline that a border ends on.</param>
/// <param name="Cost">Its <see cref="LayoutCost"/>.</param>
internal sealed record ScoredLayout(Layout Layout, Dictionary<Edge, List<Edge>> SplitWalls, double Cost);
