using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing;

namespace FleetPartition.Core.Shifts;

/// <summary>Draws regions that tile the workspace and hold each robot's work. Borders in force stay where they can.</summary>
/// <remarks>
/// The walls, the borders in force and the new ones cut the workspace into faces. A face goes to the robot whose work is on
/// its side. A piece of a region that then holds no work joins its neighbour.
/// </remarks>
internal sealed class RegionDrawer(ShiftSite site, WorkPlaces places)
{
    private readonly CleanProblem problem = site.Problem;
    private readonly RouteFrame frame = site.Problem.Space.Frame;
    private readonly CancellationToken cancellation = site.Problem.Overlay.Cancellation;

    /// <summary>The regions in force, if they tile today's workspace and are those of today's fleet.</summary>
    public static Figure[]? InForce(ShiftSite site) =>
        site.Ground.IsAsBefore
        && site.Problem.Previous.Length == site.Problem.Fleet.Length
        && site.Problem.Fleet.All(robot => robot.Previous is not null)
            ? Array.ConvertAll(site.Problem.Fleet, robot => robot.Previous!.Region)
            : null;

    /// <param name="staysAsItIs">For each robot, whether its route stays. It then keeps the pieces that hold no work too.</param>
    /// <param name="attempt">The number of attempts that have failed.</param>
    public Figure[] Draw(bool[] staysAsItIs, int attempt)
    {
        if (InForce(site) is { } inForce && places.Placed.All(work => work.Cell == places.CellOf(work.Robot)))
            return inForce;

        var ground = problem.Overlay.ToShapes(problem.Ground);
        places.MarkIdleRobots(cell =>
            site.Ground.IsAsBefore || problem.Common(problem.Previous[cell].Shapes, ground).Area > 0
        );
        var workOfCells = places.Placed.ToLookup(work => work.Cell);
        var borders = workOfCells
            .Where(work => work.DistinctBy(each => each.Robot).Count() > 1)
            .ToDictionary(
                work => work.Key,
                work => new WorkBorders(work, places.Apart, site.Ground.Grid, problem.Space)
            );
        var faces = FacesOf(borders.Values, problem.Tolerance * (1 + attempt / 2.0));

        var workOfRobots = places.Placed.ToLookup(work => work.Robot, work => work.Edge);
        var robotOfCell = Enumerable
            .Range(0, problem.Fleet.Length)
            .Where(robot => places.CellOf(robot) >= 0)
            .ToDictionary(places.CellOf, robot => (int?)robot);
        foreach (var face in faces)
        {
            cancellation.ThrowIfCancellationRequested();
            var cell = places.CellAt(face.Inside);
            var holder = robotOfCell.GetValueOrDefault(cell);
            face.Robot = borders.TryGetValue(cell, out var within)
                ? within.RobotAt(face.Inside)
                : workOfCells[cell].Select(work => (int?)work.Robot).FirstOrDefault(holder);
            if (face.Robot is not { } robot)
                continue;
            var isUntouched =
                robot == holder && within is null && (staysAsItIs[robot] || !workOfRobots.Contains(robot));
            face.IsSettled = isUntouched || HoldsAny(face.Ground, workOfRobots[robot]);
        }

        JoinUnsettled(faces);
        var graph = new EdgeGraph(
            [
                .. problem.Fleet.Select(
                    (_, robot) => faces.Where(face => face.Robot == robot).SelectMany(face => face.Ground.Rings)
                ),
            ],
            cancellation
        );
        HashSet<Vec> corners = [.. problem.Ground.Rings.SelectMany(ring => ring)];
        Welder.Straighten(graph, problem.Tolerance / 2, corners.Contains);
        if (attempt > 0)
            Welder.Weld(graph, problem.Tolerance, corners.Contains, cancellation);
        return Assembler.Assemble(graph, cancellation);
    }

    private Face[] FacesOf(IEnumerable<WorkBorders> borders, double tolerance)
    {
        Edge[] edges =
        [
            .. site.Ground.IsAsBefore ? [] : Edge.OfRings(problem.Ground.Rings),
            .. problem.Previous.SelectMany(held => Edge.OfRings(held.Region.Rings)),
            .. borders
                .SelectMany(each => each.Edges)
                .Select(edge => new Edge(frame.ToChart(edge.From), frame.ToChart(edge.To))),
        ];
        var (overlay, walls) = (problem.Overlay, new Outline(problem.Ground.Rings));
        return
        [
            .. from polygon in overlay.Faces(edges, tolerance)
            let inside = overlay.ToVec(polygon.InteriorPoint.Coordinate)
            where walls.Winding(inside) != 0
            select new Face(overlay.ToFigure(polygon), frame.FromChart(inside)),
        ];
    }

    private bool HoldsAny(Figure face, IEnumerable<Edge> work)
    {
        var room = new Room(face.Map(frame.FromChart), 4 * frame.Tolerance, cancellation);
        var bounds = room.Figure.Bounds.Grown(room.Tolerance);
        return work.Any(step => bounds.Meets(Box.Of(step.From, step.To)) && Runs.Inside(room, step).Count > 0);
    }

    /// <summary>Gives each piece that is not settled to the settled neighbour with which it has the longest border.</summary>
    private void JoinUnsettled(Face[] faces)
    {
        var leftOf = faces
            .SelectMany((face, index) => Edge.OfRings(face.Ground.Rings).Select(edge => (edge, index)))
            .ToLookup(side => side.edge, side => side.index);
        (int Face, int Other, double Length)[] contacts =
        [
            .. from sides in leftOf
            from other in leftOf[sides.Key.Reversed]
            select (sides.First(), other, problem.Surface.Length(sides.Key.From, sides.Key.To)),
        ];
        var pieces = new DisjointSets(faces.Length);
        foreach (
            var (face, other, _) in contacts.Where(contact => faces[contact.Face].Robot == faces[contact.Other].Robot)
        )
            pieces.Join(face, other);
        var facesOfPiece = Enumerable.Range(0, faces.Length).ToLookup(pieces.Root, index => faces[index]);
        void Settle(int piece, int? robot)
        {
            foreach (var face in facesOfPiece[piece])
                (face.Robot, face.IsSettled) = (robot, true);
        }

        foreach (var piece in facesOfPiece.Where(piece => piece.Any(face => face.IsSettled)))
            Settle(piece.Key, piece.First().Robot);
        while (
            Array.FindAll(contacts, contact => !faces[contact.Face].IsSettled && faces[contact.Other].IsSettled)
                is { Length: > 0 } open
        )
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var around in open.ToLookup(contact => pieces.Root(contact.Face)))
                Settle(
                    around.Key,
                    around
                        .GroupBy(contact => faces[contact.Other].Robot)
                        .MaxBy(same => same.Sum(contact => contact.Length))!
                        .Key
                );
        }

        // What is left are whole parts of the workspace in which no robot works.
        foreach (var face in faces)
            face.Robot ??= 0;
    }

    /// <param name="Ground">The face, in the chart's coordinates.</param>
    /// <param name="Inside">A point of it, in the frame of routes.</param>
    private sealed record Face(Figure Ground, Vec Inside)
    {
        public int? Robot { get; set; }

        public bool IsSettled { get; set; }
    }
}
