using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.GroundStation;

/// <summary>
/// Reads Mission Planner's text files. It writes some of them with the decimal comma of the user's language.
/// </summary>
internal static class MissionPlannerReader
{
    private const int InclusionVertex = 5001;
    private const int ExclusionVertex = 5002;
    private const int InclusionCircle = 5003;
    private const int ExclusionCircle = 5004;
    private const int Columns = 12;

    /// <summary>
    /// Reads a mission or a fence: index, current, frame, command, four parameters, latitude, longitude, altitude,
    /// continue.
    /// </summary>
    public static void ReadWaypoints(MapContents map, CancellationToken cancellation)
    {
        var file = map.File;
        var mission = new Mission(map, cancellation);
        var ring = new List<Position>();
        var ringKind = (Command: 0.0, Corners: 0.0);
        foreach (
            var (line, cells) in Rows(file)
                .Where(row => !row.Cells[0].StartsWith("QGC", StringComparison.OrdinalIgnoreCase))
        )
        {
            if (cells.Length != Columns)
                throw file.Malformed(line, $"a waypoint has {Columns} values, not {cells.Length}.");
            var command = Number(file, line, cells[3]);
            var isVertex = command is InclusionVertex or ExclusionVertex;
            if (ring.Count > 0 && (!isVertex || ringKind != (command, Parameter())))
                throw Unfinished();
            if (isVertex)
            {
                map.CountVertices(1);
                ringKind = (command, Parameter());
                ring.Add(Place());
                if (ring.Count != ringKind.Corners)
                    continue;
                mission.AddFence(ring, command == InclusionVertex);
                ring = [];
            }
            else if (command is InclusionCircle or ExclusionCircle)
            {
                mission.AddCircle(Place(), Parameter(), command == InclusionCircle);
            }
            else if (Mission.IsWaypoint(command) && Number(file, line, cells[0]) != 0)
            {
                // Item 0 is home.
                mission.AddWaypoint(Place());
            }

            double Parameter() => Number(file, line, cells[4]);
            Position Place() => new(Number(file, line, cells[9]), Number(file, line, cells[8]));
        }
        if (ring.Count > 0)
            throw Unfinished();
        mission.Finish();

        InvalidProblemException Unfinished() =>
            file.Malformed($"a fence of {ringKind.Corners} corners ends after {ring.Count}.");
    }

    /// <summary>Reads a .poly file, or a .fen file, whose first point is where the vehicle returns to.</summary>
    public static void ReadPolygon(MapContents map)
    {
        map.Frame = Frame.Wgs84;
        var file = map.File;
        var ring = new List<Position>();
        if (Rows(file).Any(row => row.Cells is ["END"]))
            throw ForeignFormats.Refuse(file, "an Osmosis polygon", "Export the same outline as GeoJSON.");
        foreach (var (line, cells) in Rows(file))
        {
            if (cells.Length is not (2 or 3))
                throw file.Malformed(line, "each line of a Mission Planner polygon is a latitude and a longitude.");
            map.CountVertices(1);
            ring.Add(new(Number(file, line, cells[1]), Number(file, line, cells[0])));
        }
        if (!file.Text().TrimStart().StartsWith("#saved by", StringComparison.OrdinalIgnoreCase))
            SettleOrder(map, ring);
        if (ring.Count > 4 && (file.Extension == ".fen" || (ring[1] == ring[^1] && ring[0] != ring[1])))
            ring.RemoveAt(0);
        map.Areas.Add(
            ring.Count >= 3
                ? Rings.ToShape([ring])
                : throw file.Refuse("NO_WORKSPACE", "it has fewer than three corners.")
        );
    }

    /// <summary>Two bare columns may come from any program, in either order.</summary>
    private static void SettleOrder(MapContents map, List<Position> ring)
    {
        var isSwapped =
            ring.Exists(point => Math.Abs(point.Y) > 90) && ring.TrueForAll(point => Math.Abs(point.X) <= 90);
        for (var i = 0; isSwapped && i < ring.Count; i++)
            ring[i] = new(ring[i].Y, ring[i].X);
        map.Note(
            "AXES_ASSUMED",
            isSwapped
                ? "The file has no header. Its first column is beyond 90, so it was read as longitude, then latitude."
                : "The file has no header, and was read as latitude, then longitude. "
                    + "If longitude comes first, start it with the line \"lon lat\" or \"lon,lat\"."
        );
    }

    private static IEnumerable<(int Line, string[] Cells)> Rows(NamedFile file) =>
        from line in file.Lines()
        let text = line.Text.Trim()
        where !text.StartsWith('#')
        let commasSeparate = text.Contains('.') || text.AsSpan().IndexOfAny(" \t;") < 0
        let cells = text.Split(
            commasSeparate ? [' ', '\t', '\u00A0', ';', '"', ','] : [' ', '\t', '\u00A0', ';', '"'],
            2 * Columns,
            StringSplitOptions.RemoveEmptyEntries
        )
        where cells.Length > 0
        select (line.Number, cells);

    private static double Number(NamedFile file, int line, string cell) => file.Number(line, cell.Replace(',', '.'));
}
