using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Features;

/// <summary>Takes the waypoints of a file that has no area as the corners of one, or as a corridor's line.</summary>
internal static class Waypoints
{
    /// <summary>The fewest waypoints that make ground.</summary>
    public static int Fewest(MapContents map) => map.Request.CorridorWidth is null ? 3 : 2;

    public static void AddOutline(MapContents map, List<Position> waypoints)
    {
        var outline = new Feature("the waypoints", Feature.NoAttributes());
        if (map.Request.CorridorWidth is null)
            outline.Polygons.Add(Outline(map, waypoints));
        else
            outline.Lines.Add(waypoints);
        map.Add(outline);
    }

    public static Shape Outline(MapContents map, List<Position> waypoints)
    {
        if (LineShapes.GoesBackAndForth(waypoints, inDegrees: true))
            throw map.File.Refuse(
                "NO_WORKSPACE",
                $"its {waypoints.Count} waypoints go back and forth, so they are no outline. "
                    + $"Give the polygon that the survey was planned from."
            );
        map.Note(
            "WAYPOINTS_READ_AS_OUTLINE",
            $"The file has no survey, fence or track, "
                + $"so its {waypoints.Count} waypoints were taken as the outline of the workspace."
        );
        return Rings.ToShape([waypoints]);
    }
}
