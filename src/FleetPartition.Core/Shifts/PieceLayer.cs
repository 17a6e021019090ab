using Clipper2Lib;
using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing;
using FleetPartition.Core.Scheduling;

namespace FleetPartition.Core.Shifts;

/// <summary>Lays new passes where the pieces of the routes in force do not serve.</summary>
/// <param name="site">The shift.</param>
/// <param name="cutter">Cuts the new passes into pieces.</param>
/// <param name="attempt">The number of attempts that have failed.</param>
internal sealed class PieceLayer(ShiftSite site, PieceCutter cutter, int attempt)
{
    /// <summary>The part of its ground that a route usually leaves.</summary>
    private const double UsuallyLeft = 0.00175;

    /// <summary>Specks are skipped only as far as new passes can still leave this part of what is usual.</summary>
    private const double KeptOfUsual = 0.8;

    /// <summary>New passes leave this part of what the shift still may, since each measure of that has its error.</summary>
    private const double PartOfAllowance = 0.85;

    /// <summary>And between these multiples of what is usual.</summary>
    private const double LeastOfUsual = 0.1;

    private const double MostOfUsual = 4;

    /// <summary>In swaths. Ground that is laid again includes the specks this near to the passes that it replaces.</summary>
    private const double AroundReplaced = 0.2;

    private readonly CleanProblem problem = site.Problem;
    private readonly FreeSpace space = site.Problem.Space;
    private readonly GridOverlay grid = site.Ground.Grid;

    /// <summary>Pieces for the ground that some pieces leave, but for the specks that the shift may skip.</summary>
    /// <param name="pieces">The work that stays.</param>
    /// <param name="removed">The work that has become void. Specks beside it are laid first, as their robots change anyway.</param>
    public List<Piece> ForUncovered(IEnumerable<Piece> pieces, IEnumerable<(Edge Step, double Swath)> removed)
    {
        var (specks, mayLeave) = Measure(grid.Difference(site.Ground.Left, Swept(pieces)));

        (Edge Step, double Swath)[] gone = [.. removed];
        bool IsNew(Speck speck) =>
            Array.Exists(gone, each =>
                speck.Ground.Rings[0][0].DistanceToSegment(each.Step.From, each.Step.To) <= 2 * each.Swath
            );
        Queue<Speck> due = new(specks.Where(speck => speck.InReach > 0).OrderBy(IsNew).ThenBy(speck => speck.InReach));
        var toLay = due.Sum(speck => speck.InReach);
        while (
            due.TryPeek(out var next) && next.InReach + KeptOfUsual * UsuallyLeft * (toLay - next.InReach) <= mayLeave
        )
        {
            mayLeave -= next.InReach;
            toLay -= next.InReach;
            due.Dequeue();
        }

        if (due.Count == 0)
            return [];
        return ForAnyRobot(grid.ToPaths(due.SelectMany(speck => speck.Ground.Rings)), LeftPart(mayLeave, toLay));
    }

    /// <summary>For each robot, pieces of its own swath that cover what some pieces of another swath would have.</summary>
    /// <param name="replaced">Each robot's pieces that are to go.</param>
    /// <param name="staying">All other pieces.</param>
    public List<Piece>[] InPlaceOf(Piece[][] replaced, IEnumerable<Piece> staying)
    {
        var open = grid.Difference(site.Ground.Left, Swept(staying));
        var grounds = new Paths64[replaced.Length];
        foreach (var (robot, pieces) in replaced.Index())
        {
            var around = pieces
                .GroupBy(piece => piece.Swath)
                .SelectMany(same =>
                    grid.Around(same.SelectMany(piece => piece.Runs), (0.5 + AroundReplaced) * same.Key)
                );
            var ofOthers = Swept(replaced.Skip(robot + 1).SelectMany(later => pieces.Length > 0 ? later : []));
            var near = grid.Union(grid.Difference([.. around], ofOthers), Swept(pieces));
            grounds[robot] = grid.Opened(grid.Intersection(open, near), site.Ground.Margin);
            open = pieces.Length > 0 ? grid.Difference(open, near) : open;
        }

        var (specks, mayLeave) = Measure(open);
        var leftPart = LeftPart(mayLeave - specks.Sum(speck => speck.InReach), grounds.Sum(grid.Area));
        return SideBySide.Run(replaced.Length, robot =>
            Lay(grounds[robot], robot, [.. replaced[robot].Select(piece => piece.Room).Distinct()], leftPart)
        );
    }

    private static double LeftPart(double mayLeave, double area) =>
        Math.Clamp(PartOfAllowance * mayLeave / (UsuallyLeft * area), LeastOfUsual, MostOfUsual);

    /// <summary>The pieces of some ground that is not covered, and the area in reach that the shift may still leave.</summary>
    private (Speck[] Specks, double MayLeave) Measure(Paths64 uncovered)
    {
        var specks = site.Specks.Measure(grid.ToFigure(grid.Opened(uncovered, site.Ground.Margin)).Parts());
        var job = site.Ground.JobArea - specks.Sum(speck => speck.Area - speck.InReach);

        // Each new attempt leaves less.
        return (specks, (Specks.MostLeft * job - site.Ground.Done.SkippedArea) / (1 + attempt * attempt / 2.0));
    }

    private Paths64 Swept(IEnumerable<Piece> pieces) =>
        new SweptGround(space, grid).Along(pieces.SelectMany(piece => piece.Runs.Select(run => (run, piece.Swath))));

    /// <summary>Each room is laid for the narrowest swath that gets there, since any robot can drive such passes.</summary>
    private List<Piece> ForAnyRobot(Paths64 ground, double leftPart)
    {
        List<Piece> pieces = [];
        int NarrowestIn(int room) =>
            Enumerable
                .Range(0, problem.Fleet.Length)
                .Where(robot => site.Rooms.GetsTo(robot, room))
                .MinBy(robot => problem.Fleet[robot].Vehicle!.Swath);
        foreach (var rooms in site.Rooms.All.GroupBy(NarrowestIn))
        {
            var left = pieces.Count == 0 ? ground : grid.Difference(ground, Swept(pieces));
            pieces.AddRange(Lay(left, rooms.Key, [.. rooms], leftPart));
        }

        return pieces;
    }

    private List<Piece> Lay(Paths64 ground, int robot, int[] rooms, double leftPart)
    {
        if (ground.Count == 0)
            return [];

        // The centre stays on the ground to cover, and leaves it only to reach what lies beside a wall.
        var swath = problem.Fleet[robot].Vehicle!.Swath;
        var fitting = grid.ToPaths(site.Rooms.Working(rooms));
        var besideWalls = space.Width > 0 ? grid.Dilated(grid.Difference(ground, fitting), swath / 2) : [];
        var working = grid.Intersection(grid.Union(ground, besideWalls), fitting);
        var territory = site.Terrain.Everywhere(problem.Fleet[robot]) with
        {
            Unfinished = grid.ToValidFigure(space.Width > 0 ? ground : working),
            Working = space.RoomOf(grid.ToValidFigure(working)),
        };
        var router = new RegionRouter(problem, site.Terrain, space.Overlay.Cancellation);
        return cutter.Cut(Runs.Of(router.Cover(territory, RouteEffort.Full, leftPart, attempt)), swath, owner: null);
    }
}
