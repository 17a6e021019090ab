using FleetPartition.Formats.Geodesy;

namespace FleetPartition.Formats.Reading;

/// <summary>Decides what a file's coordinates mean.</summary>
internal static class FrameRules
{
    /// <summary>Few fleets work over more than a degree (111 km), so more deserves a word.</summary>
    private const double DoubtfulSpan = 1;

    /// <summary>More degrees than this are far more likely to be a room in metres.</summary>
    private const double AbsurdSpan = 20;

    private const double FarFromOrigin = 10;

    private const string Advice =
        "Say which with --frame planar or --frame wgs84, or with a \"frame\" member in GeoJSON.";

    public static Frame Decide(MapContents map)
    {
        if (map.DecidedFrame is { } decided)
            return decided;
        var frame = Choose(map);
        if (frame == Frame.Planar)
            Reprojection.NoteRoughShift(map);
        map.DecidedFrame = frame;
        return frame;
    }

    private static Frame Choose(MapContents map)
    {
        if (map.Request.Frame is { } asked)
            return asked;
        if (Stated(map) is { } stated)
        {
            if (stated == Frame.Planar)
                NotePlanar(map);
            return stated;
        }
        if (map.HasNoDefaultFrame)
            return Guess(map);
        CheckDegrees(map);
        return Frame.Wgs84;
    }

    /// <summary>The frame that <see cref="Decide"/> will most likely give, with no notice and no refusal.</summary>
    public static Frame Foresee(MapContents map) =>
        map.DecidedFrame
        ?? map.Request.Frame
        ?? Stated(map)
        ?? (!map.HasNoDefaultFrame || FitsInADegree([.. map.Outlines]) ? Frame.Wgs84 : Frame.Planar);

    /// <summary>The frame that the file, its format or its coordinate system gives.</summary>
    public static Frame? Stated(MapContents map) =>
        map.Frame
        ?? (
            map.Crs is null ? null
            : CrsNames.IsGeographic(map.Crs) ? Frame.Wgs84
            : Frame.Planar
        );

    public static bool CouldBeDegrees(Position point) => Math.Abs(point.X) <= 360 && Math.Abs(point.Y) <= 90;

    private static bool FitsInADegree(List<Position> points) =>
        points.Count > 0 && points.TrueForAll(CouldBeDegrees) && SpanInDegrees(points) < DoubtfulSpan;

    /// <summary>A small planar map lies near its origin, and a field in degrees far from it.</summary>
    private static bool LooksLikeDegrees(List<Position> points) =>
        FitsInADegree(points) && double.Hypot(points[0].X, points[0].Y) > FarFromOrigin * SpanInDegrees(points);

    private static void NotePlanar(MapContents map)
    {
        if (map.Frame is null && map.Crs is { } crs)
        {
            var name = Refusal.Quote(CrsNames.Title(crs));
            var isKnown = CoordinateSystem.Named(crs) is not null;
            if (!isKnown && LooksLikeDegrees([.. map.Outlines]))
                throw map.File.Refuse(
                    "FRAME_UNKNOWN",
                    $"its system {name} is not known here, and its coordinates look like degrees. {Advice}"
                );
            map.Note(
                "READ_AS_PLANAR",
                isKnown
                    ? $"The file names the projected system {name}, so its coordinates were read as planar. "
                        + $"Areas and lengths are those of the projection."
                    : $"The file names the system {name}, which is not known here. Its coordinates were read as planar."
            );
        }

        // GeoJSON says "planar" in so many words. WKT only has it as its default.
        if ((map.Frame is null || map.HasNoDefaultFrame) && LooksLikeDegrees([.. map.Outlines]))
            map.Note(
                "LOOKS_LIKE_DEGREES",
                "The coordinates were read as planar, but look like degrees. "
                    + "If they are longitude and latitude, use --frame wgs84."
            );
    }

    private static Frame Guess(MapContents map)
    {
        if (FitsInADegree([.. map.Outlines]))
        {
            map.Note(
                "READ_AS_DEGREES",
                "The file names no coordinate system. Its coordinates were read as longitude and latitude; "
                    + "if they are lengths, use --frame planar."
            );
            return Frame.Wgs84;
        }
        map.Note(
            "READ_AS_PLANAR",
            "The file names no coordinate system. Its coordinates were read as planar; "
                + "if they are degrees, use --frame wgs84."
        );
        return Frame.Planar;
    }

    private static double SpanInDegrees(List<Position> points)
    {
        var longitudes = points.ConvertAll(p => Math.IEEERemainder(p.X - points[0].X, 360));
        return Math.Max(longitudes.Max() - longitudes.Min(), points.Max(p => p.Y) - points.Min(p => p.Y));
    }

    private static void CheckDegrees(MapContents map)
    {
        var points = map.Outlines.ToList();
        if (points.Count == 0)
            return;
        var farthestX = points.Max(p => Math.Abs(p.X));
        var farthestY = points.Max(p => Math.Abs(p.Y));
        if (!points.TrueForAll(CouldBeDegrees))
        {
            var swapped =
                farthestX <= 90 && farthestY <= 180
                    ? $" A latitude of {farthestY:G6} is beyond 90: if they are degrees, the axes are swapped; "
                        + $"longitude comes first."
                    : "";
            throw map.File.Refuse(
                "FRAME_UNKNOWN",
                $"it does not say what its coordinates mean, "
                    + $"and they cannot be longitude and latitude.{swapped} If they are lengths, use --frame planar."
            );
        }

        var span = SpanInDegrees(points);
        if (span > AbsurdSpan)
            throw map.File.Refuse(
                "FRAME_UNKNOWN",
                $"it does not say what its coordinates mean, "
                    + $"and as longitude and latitude they would span {span:G4} degrees. {Advice}"
            );
        if (span > DoubtfulSpan)
            map.Note(
                "READ_AS_DEGREES",
                $"The coordinates were read as degrees of longitude and latitude, and span {span:G4} degrees. "
                    + $"If they are lengths, use --frame planar."
            );
    }
}
