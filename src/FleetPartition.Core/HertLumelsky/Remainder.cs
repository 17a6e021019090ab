using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.HertLumelsky;

/// <summary>
/// What a piece leaves on its edge to NextNeighbor, from <paramref name="W1"/> to <paramref name="Wm"/>.
/// </summary>
internal readonly record struct Remainder(Vec W1, Vec Wm, PredPoly? Leftover, SiteDemand PseudoSite);
