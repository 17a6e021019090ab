using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Shifts;

/// <summary>What every stage of a re-plan knows of its shift.</summary>
/// <param name="Problem">The problem, with each robot's endurance left and time until ready.</param>
/// <param name="Terrain">Its workspace.</param>
/// <param name="Rooms">Where its robots get to.</param>
/// <param name="Specks">Measures what routes leave.</param>
/// <param name="Ground">What is finished, and what is left.</param>
internal sealed record ShiftSite(
    CleanProblem Problem,
    Terrain Terrain,
    FleetRooms Rooms,
    Specks Specks,
    ShiftGround Ground
);
