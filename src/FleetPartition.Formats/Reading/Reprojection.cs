using FleetPartition.Formats.Geodesy;

namespace FleetPartition.Formats.Reading;

/// <summary>Brings coordinates into those of the map.</summary>
internal static class Reprojection
{
    /// <summary>In metres. One system that is written down in two ways agrees with itself to within this.</summary>
    private const double SameSystem = 0.02;

    /// <summary>In metres. A shift that is rougher than this can put a fence on the wrong side of a hedge.</summary>
    private const double RoughShift = 5;

    /// <summary>Warns of a grid that is tied to GPS positions only roughly, as those on NAD27 are.</summary>
    public static void NoteRoughShift(MapContents map)
    {
        var near = map.Outlines.FirstOrDefault();
        if (Projected(map.Crs, near) is not { } conversion)
            return;
        var isOutside = !conversion.Shift.IsNone && conversion.Shift.DistanceTo(conversion.ToDegrees(near)) > 0;
        if (!isOutside && conversion.Shift.Accuracy is not > RoughShift)
            return;
        map.Note(
            "DATUM_SHIFT_ROUGH",
            $"The system {Refusal.Quote(conversion.System.Name)} "
                + (
                    isOutside
                        ? "has no known shift to WGS 84 at this place, so the nearest is used. "
                            + "GPS starts and files in degrees may be hundreds of metres off."
                        : $"is tied to WGS 84 only to about {conversion.Shift.Accuracy:G3} m. "
                            + $"GPS starts and files in degrees may be that far off."
                )
        );
    }

    /// <summary>Moves a layer in a geographic system onto WGS 84, from which an old datum lies up to 1 km.</summary>
    public static void ToWgs84(MapContents layer)
    {
        if (
            (layer.Request.Frame ?? layer.Frame) == Frame.Planar
            || CoordinateSystem.Named(layer.Crs) is not { IsGeographic: true } system
        )
            return;
        if (ReferenceEquals(system, CoordinateSystem.Wgs84) || !layer.Outlines.Any())
            return;
        var name = Refusal.Quote(system.Name);
        if (Projections.Of(system, layer.Outlines.First()) is not { } conversion)
        {
            if (layer.Request.Frame is null)
                throw layer.File.Refuse(
                    "FRAME_UNKNOWN",
                    $"its system {name} has no known shift to WGS 84. "
                        + $"Convert it first, or use --frame wgs84 to take its degrees as they are."
                );
            layer.Note(
                "DATUM_NOT_SHIFTED",
                $"The degrees in {name} were taken as WGS 84, which may be hundreds of metres off."
            );
            return;
        }

        if (conversion.ChangesNothing)
            return;
        if (!layer.Outlines.All(point => FrameRules.CouldBeDegrees(new(point.X * system.Unit, point.Y * system.Unit))))
            throw layer.File.Refuse(
                "FRAME_UNKNOWN",
                $"it names the system {name}, but its coordinates cannot be longitude and latitude."
            );
        layer.Features.ForEach(feature => feature.Move(Shifted));
        layer.NoteOnce(
            new()
            {
                Code = "DATUM_SHIFTED",
                Message = $"The coordinates were converted from {name} to WGS 84{Accuracy(conversion)}.",
            }
        );

        Position Shifted(Position point) =>
            conversion.ToDegrees(point) is var moved && double.IsFinite(moved.X + moved.Y)
                ? moved
                : throw layer.File.Refuse("FRAME_UNKNOWN", $"its system {name} gives no position on the globe.");
    }

    /// <summary>The way from another file's coordinates into the map's.</summary>
    public static Func<Position, Position> Into(
        MapContents map,
        Frame frame,
        MapContents other,
        IEnumerable<Position> points
    )
    {
        if (!points.Any())
            return point => point;
        var theirs = FrameRules.Stated(other) ?? Unstated(map, frame, points);
        var isOtherGrid =
            theirs == Frame.Planar && map.Crs is not null && other.Crs is not null && other.Crs != map.Crs;
        if (theirs == frame && !isOtherGrid)
            return point => point;

        var from =
            theirs == Frame.Wgs84 ? Projections.Of(CoordinateSystem.Wgs84, null) : Projected(other.Crs, points.First());
        var to =
            frame == Frame.Wgs84
                ? Projections.Of(CoordinateSystem.Wgs84, null)
                : Projected(map.Crs, map.Outlines.FirstOrDefault());
        if (from is null || to is null)
            return isOtherGrid && CrsNames.Title(map.Crs!) == CrsNames.Title(other.Crs!)
                ? point => point
                : throw other.File.Refuse(
                    "FRAME_MISMATCH",
                    $"its positions are {Describe(theirs, other.Crs)}, but the map is {Describe(frame, map.Crs)}. "
                        + $"Give them in the map's coordinates."
                );

        var sample = points.First();
        if (
            isOtherGrid
            && frame == theirs
            && double.Hypot(Move(sample).X - sample.X, Move(sample).Y - sample.Y) * to.System.Unit < SameSystem
        )
            return point => point;
        map.Note(
            "POSITIONS_PROJECTED",
            $"The positions in "
                + $"{Refusal.Printable(other.LayerPath is [var layer, ..] ? layer : other.File.BaseName)} were "
                + $"converted to the map's coordinates{Accuracy(frame == Frame.Planar ? to : from)}."
        );
        return Move;

        Position Move(Position point) =>
            (theirs == Frame.Planar || FrameRules.CouldBeDegrees(point))
            && to.FromDegrees(from.ToDegrees(point)) is var moved
            && double.IsFinite(moved.X + moved.Y)
                ? moved
                : throw other.File.Refuse(
                    "FRAME_MISMATCH",
                    $"its position ({point.X:G9}, {point.Y:G9}) has no place in the map's coordinates."
                );
    }

    /// <summary>
    /// A file that states no frame is in the map's, unless it is plainly in degrees and the map plainly projected.
    /// </summary>
    private static Frame Unstated(MapContents map, Frame frame, IEnumerable<Position> points) =>
        map.Crs is not null && !map.Outlines.All(FrameRules.CouldBeDegrees) && points.All(FrameRules.CouldBeDegrees)
            ? Frame.Wgs84
            : frame;

    private static Conversion? Projected(string? crs, Position near) =>
        Projections.Of(crs, near) is { System.IsGeographic: false } conversion ? conversion : null;

    private static string Describe(Frame frame, string? crs) =>
        frame == Frame.Wgs84 ? "in longitude and latitude"
        : crs is null ? "planar"
        : $"planar in {Refusal.Quote(CrsNames.Title(crs))}, with no known conversion between the two";

    private static string Accuracy(Conversion conversion) =>
        conversion.Shift.IsNone ? ""
        : conversion.Shift.Accuracy is { } metres
            ? $", by a datum shift that is good to about {Math.Max(1, metres):G3} m"
        : ", by a datum shift of unknown accuracy";
}
