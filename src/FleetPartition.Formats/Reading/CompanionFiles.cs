using FleetPartition.Formats.Csv;
using FleetPartition.Formats.Geodesy;

namespace FleetPartition.Formats.Reading;

/// <summary>Reads the robots and the plan in force from files of their own, into the map's coordinates.</summary>
internal sealed class CompanionFiles(MapContents map, Frame frame, ReadOptions options, CancellationToken cancellation)
{
    public IReadOnlyList<Robot> Robots()
    {
        if (options is { RobotCount: null, Robots: null })
            return map.Robots;
        if (options is { RobotCount: not null, Robots: not null })
            throw new InvalidProblemException(
                "ROBOTS_GIVEN_TWICE",
                "robots",
                "Give a number of robots or a file of them, not both."
            );
        if (map.Robots.Count > 0)
            map.Note(
                "ROBOTS_REPLACED",
                $"The {map.Robots.Count} robot(s) in the map were left out in favour of those given apart from it."
            );
        return options.Robots is { } file ? RobotsIn(file) : Numbered(options.RobotCount.GetValueOrDefault());
    }

    public IReadOnlyList<PreviousRegion> Previous(NamedFile file)
    {
        var answer = FileSet.Of([file], null).Read(options.MaxVertices, cancellation);
        var regions = answer.Regions.Count > 0 ? answer.Regions : answer.Previous;
        if (regions.Count == 0)
            throw file.Malformed("it holds no polygon with a \"robot_id\", so it is not an earlier answer.");
        var move = IntoMap(answer, regions.SelectMany(region => region.Shapes).SelectMany(shape => shape.Shell));
        return regions.ConvertAll(region =>
            region with
            {
                Shapes = [.. region.Shapes.Select(shape => shape.Map(move))],
            }
        );
    }

    private static Robot[] Numbered(int count) =>
        count is >= 1 and <= Limits.Robots
            ? [.. Enumerable.Range(1, count).Select(number => new Robot { Id = $"robot-{number}" })]
            : throw new InvalidProblemException(
                count < 1 ? "NO_ROBOTS" : "TOO_MANY_ROBOTS",
                "robots",
                $"The number of robots must be from 1 to {Limits.Robots:N0}."
            );

    private List<Robot> RobotsIn(NamedFile file)
    {
        var fleet = FileKinds.Of(file) is FileKind.Json or FileKind.Xml or FileKind.Zip
            ? FileSet.Of([file], null).Read(options.MaxVertices, cancellation)
            : RobotTable.Read(file, frame);
        if (fleet.Robots.Count == 0)
            throw file.Refuse("NO_ROBOTS", "it lists no robot.");
        map.Notices.AddRange(fleet.Notices);
        var move = IntoMap(fleet, fleet.Robots.Select(robot => robot.Start).OfType<Position>());
        return fleet.Robots.ConvertAll(robot => robot with { Start = robot.Start is { } start ? move(start) : null });
    }

    private Func<Position, Position> IntoMap(MapContents other, IEnumerable<Position> points)
    {
        var stated = other.Frame
            ?? (
                other.Crs is null ? null
                : CrsNames.IsGeographic(other.Crs) ? Frame.Wgs84
                : Frame.Planar
            );

        // GeoJSON that states no frame is in the map's, unless it is plainly in degrees and the map plainly projected.
        var theirs = stated
            ?? (
                map.Crs is not null
                && !map.Outlines.All(FrameRules.CouldBeDegrees)
                && points.All(FrameRules.CouldBeDegrees)
                    ? Frame.Wgs84
                    : frame
            );
        if (theirs == frame || !points.Any())
            return point => point;
        if (Projections.Of(frame == Frame.Planar ? map.Crs : other.Crs) is not { } projection)
        {
            var (its, maps) =
                frame == Frame.Planar ? ("longitude and latitude", "planar") : ("planar", "in longitude and latitude");
            throw other.File.Refuse(
                "FRAME_MISMATCH",
                $"its positions are {its}, but the map is {maps}. Give them in the map's coordinates."
            );
        }
        map.Note(
            "POSITIONS_PROJECTED",
            $"The positions in {Refusal.Printable(other.File.BaseName)} were converted to the map's coordinates."
        );
        return frame == Frame.Planar ? projection.FromDegrees : projection.ToDegrees;
    }
}
