using FleetPartition.Formats.Csv;
using FleetPartition.Formats.Features;
using FleetPartition.Formats.GeoJson;

namespace FleetPartition.Formats.Reading;

/// <summary>
/// Reads the robots, the obstacles and the plan in force from files of their own, into the map's coordinates.
/// </summary>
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

    /// <summary>The problem with its plan in force: the whole answer for a shift, and otherwise only the regions.</summary>
    public Problem WithPrevious(Problem problem, NamedFile file)
    {
        var answer = Read(file, Purpose.Previous);
        var regions = answer.Regions.Count > 0 ? answer.Regions : answer.Previous;
        if (regions.Count == 0)
        {
            // What the reader said of the drawing is about ground and robots, which it does not give.
            answer.Notices.RemoveAll(notice => notice.Code != "DATUM_SHIFTED");
            regions = DrawnPlan.Read(answer, problem.Robots);
            TakeNotices(answer);
        }

        var move = Reprojection.Into(
            map,
            frame,
            answer,
            regions.SelectMany(region => region.Shapes).SelectMany(shape => shape.Shell)
        );
        var moved = regions.ConvertAll(region =>
            region with
            {
                Shapes = [.. region.Shapes.Select(shape => shape.Map(move))],
            }
        );
        if (MissesMap(moved.SelectMany(region => region.Shapes)))
            map.Note(
                "PREVIOUS_OUTSIDE",
                $"No region in {Refusal.Printable(file.BaseName)} lies on the map. "
                    + $"Its coordinates may be in another system or order."
            );
        if (answer.Regions.Count == 0 || FileKinds.Of(file) != FileKind.Json)
            return problem with { PreviousRegions = moved };

        using var document = file.Json(options.MaxVertices, cancellation);
        var isUnderWay = problem.Progress.Count + problem.Workspace.Tracks.Count > 0;
        var plan = new AnswerReader(answer, move).Read(document.RootElement, moved, isUnderWay);
        return plan is null
            ? problem with
            {
                PreviousRegions = moved,
            }
            : problem with
            {
                PreviousRegions = [],
                PreviousPlan = plan with { Frame = frame },
            };
    }

    public List<Shape> Obstacles(NamedFile file)
    {
        var other = Read(file, Purpose.Obstacles);

        // A .poly file has one outline, and no way to say what it is.
        var shapes = other is { Obstacles: [], Features: [] } ? other.Areas : other.Obstacles;
        if (shapes.Count == 0)
            throw file.Refuse("NO_OBSTACLES", "it holds no polygon or closed line to take as an obstacle.");
        TakeNotices(other);
        var name = Refusal.Printable(file.BaseName);
        if (
            other.Zones.Count + other.Tracks.Count + other.Robots.Count + other.Previous.Count > 0
            || (shapes != other.Areas && other.Areas.Count > 0)
        )
            map.Note(
                "FEATURES_IGNORED",
                $"Only the obstacles in {name} were used, and not what has another role there."
            );
        var move = Reprojection.Into(map, frame, other, shapes.SelectMany(shape => shape.Shell));
        var moved = shapes.ConvertAll(shape => shape.Map(move));
        if (MissesMap(moved))
            map.Note(
                "OBSTACLES_OUTSIDE",
                $"No obstacle in {name} lies on the map. Its coordinates may be in another system or order."
            );
        return moved;
    }

    private bool MissesMap(IEnumerable<Shape> shapes) =>
        map.Outlines.Bounds() is { IsNull: false } ground
        && !shapes.Any(shape => shape.Shell.Bounds().Intersects(ground));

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
        var fleet =
            FileKinds.Of(file) is FileKind.Unknown or FileKind.Poly or FileKind.RosYaml
            && ForeignFormats.RefusalOf(file) is null
                ? MapTable.Read(new(file, RequestFor(Purpose.Fleet)))
                : Read(file, Purpose.Fleet);
        if (fleet.Robots.Count == 0)
            throw file.Refuse("NO_ROBOTS", "it lists no robot.");
        TakeNotices(fleet);
        if (fleet.Obstacles.Count + fleet.Zones.Count + fleet.Tracks.Count > 0 && file.Name != map.File.Name)
            map.Note(
                "FEATURES_IGNORED",
                $"Only the robots in {Refusal.Printable(file.BaseName)} were used, and not its obstacles, zones or tracks."
            );
        var places = fleet.Robots.SelectMany(robot => new[] { robot.Start, robot.Home }).OfType<Position>();
        var move = Reprojection.Into(map, frame, fleet, places);
        Position? Moved(Position? place) => place is { } given ? move(given) : null;
        return fleet.Robots.ConvertAll(robot => robot with { Start = Moved(robot.Start), Home = Moved(robot.Home) });
    }

    private MapContents Read(NamedFile file, Purpose purpose) =>
        FileSet.Of([file], file.OpenCompanion).Read(RequestFor(purpose), cancellation);

    private ReadRequest RequestFor(Purpose purpose) =>
        new(purpose, options.MaxVertices)
        {
            MapFrame = frame,
            MapUnit = map.Unit,
            Cancellation = cancellation,
        };

    private void TakeNotices(MapContents other) => other.Notices.ForEach(map.NoteOnce);
}
