using System.Globalization;
using System.Text;
using FleetPartition.Formats.Writing;

namespace FleetPartition.Formats.GroundStation;

/// <summary>Writes Mission Planner's waypoint files. It loads a fence and a mission from separate ones.</summary>
internal static class MissionPlannerWriter
{
    public static IEnumerable<NamedFile> Write(Plan plan)
    {
        var names = new FileNames();
        return VehiclePlanner
            .Of(plan, "A Mission Planner file")
            .SelectMany(vehicle =>
                vehicle
                    .Missions.Select(
                        (items, i) => File(names.ForSortie(vehicle.RobotId, i, vehicle.Missions.Count), vehicle, items)
                    )
                    .Append(File(names.For(vehicle.RobotId, vehicle.Suffix + "-fence"), vehicle, FenceOf(vehicle)))
            )
            .ToList();
    }

    /// <summary>Each vertex carries the number of vertices in its polygon.</summary>
    private static IEnumerable<MissionItem> FenceOf(VehiclePlan vehicle) =>
        from ring in vehicle.Fence.Index()
        from point in ring.Item
        select new MissionItem(
            ring.Index == 0 ? MavCommand.InclusionVertex : MavCommand.ExclusionVertex,
            MavFrame.Global,
            [ring.Item.Length, 0, 0, 0, point.Y, point.X, 0]
        );

    /// <summary>Mission Planner takes the first row of any file for home.</summary>
    private static NamedFile File(string name, VehiclePlan vehicle, IEnumerable<MissionItem> items)
    {
        var home = MissionItem.At(MavCommand.Waypoint, vehicle.Home, 0) with { Frame = MavFrame.Global };
        var rows = items.Prepend(home).Select(Row);
        return new(name + ".waypoints", Encoding.ASCII.GetBytes("QGC WPL 110\n" + string.Concat(rows)));
    }

    /// <summary>
    /// The index, whether it is current, the frame, the command, the parameters, and whether to go on.
    /// </summary>
    private static string Row(MissionItem item, int index)
    {
        var parameters = item.Parameters.Select(value =>
            (value ?? 0).ToString("0.#########", CultureInfo.InvariantCulture)
        );
        var isCurrent = index == 0 ? 1 : 0;
        return $"{index}\t{isCurrent}\t{(int)item.Frame}\t{(int)item.Command}\t{string.Join('\t', parameters)}\t1\n";
    }
}
