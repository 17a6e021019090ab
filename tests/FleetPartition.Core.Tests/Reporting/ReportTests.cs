namespace FleetPartition.Core.Tests.Reporting;

public class ReportTests
{
    private static readonly Shape TwoRooms = Outlined(
        0,
        0,
        20,
        0,
        20,
        9,
        22,
        9,
        22,
        0,
        122,
        0,
        122,
        20,
        22,
        20,
        22,
        11,
        20,
        11,
        20,
        20,
        0,
        20
    );

    [Fact]
    public void Regions_are_measured()
    {
        Shape[] strips = [Rectangle(0, 0, 20, 60), Rectangle(20, 0, 80, 60), Rectangle(80, 0, 100, 60)];
        var problem = On(Field, At("a", 1, 1), new Robot { Id = "b", Capacity = 3 }, At("c", 99, 1)) with
        {
            PreviousRegions =
            [
                .. strips.Zip("abc", (strip, id) => new PreviousRegion { RobotId = id.ToString(), Shapes = [strip] }),
            ],
        };
        var answer = problem.Solve();
        var middle = answer.Regions[1];
        Assert.Equal((6000, 120, 0), (answer.Area, answer.BorderLength, Math.Round(answer.WorstShareError, 15)));
        Assert.Equal(
            (3600, 3600, 0.6, 240, new Position(50, 30)),
            (middle.Area, middle.Work, middle.Share, middle.Perimeter, middle.Start)
        );
        Assert.Equal(Math.PI / 4, middle.Compactness, 1e-12);
        Assert.Equal(
            [new Neighbour { RobotId = "a", BorderLength = 60 }, new Neighbour { RobotId = "c", BorderLength = 60 }],
            middle.Neighbours
        );
        Assert.True(middle is { ReachableShare: null, Approach: null, Coverage: null });
    }

    [Fact]
    public void A_chosen_start_is_well_inside_a_ring_shaped_region()
    {
        var ring = Field with { Holes = [Rectangle(10, 10, 90, 50).Shell] };
        Assert.InRange(On(ring, Free(1)).Solve().Regions[0].Start.ToPoint().Distance(ring.ToPolygon().Boundary), 4, 6);
    }

    [Theory]
    [InlineData(2, 1.0)]
    [InlineData(2.5, 1 / 6.0)]
    [InlineData(25, 0)]
    public void A_robot_reaches_only_what_its_width_lets_it(double width, double share)
    {
        var answer = On(TwoRooms, At("a", 0, 0)).With(new() { RobotWidth = width }).Solve();
        Assert.Equal(share, answer.Regions[0].ReachableShare!.Value, 0.01);
        Assert.Equal(share < 1 ? ["NARROW_PLACE"] : [], answer.Notices.Select(notice => notice.Code));
    }

    [Fact]
    public void Three_robots_at_one_narrow_door_are_named_with_the_place()
    {
        var answer = On(TwoRooms, At("a", 5, 4), At("b", 5, 10), At("c", 5, 16))
            .With(new() { RobotWidth = 1.5 })
            .Judged();
        var notice = answer.Notice("NARROW_PLACE");
        Assert.InRange(notice.RobotIds.Count, 2, 3);
        Assert.InRange(notice.Place!.Value.ToPoint().Distance(new Position(21, 10).ToPoint()), 0, 3 * 1.5);
        answer.Notice("CONSIDER_START_HINTS");
    }

    [Fact]
    public void Convex_cells_tile_each_region_and_know_their_neighbours()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var problem = Cases.Of(seed, Method.HertLumelsky).Problem;
            foreach (var region in problem.With(problem.Options with { IncludeCoverage = true }).Solve().Regions)
            {
                var cells = region.Coverage!.Cells;
                var polygons = cells.Select(cell => new Shape { Shell = cell.Corners }.ToPolygon()).ToArray();
                Assert.Equal(1, polygons.Sum(polygon => polygon.Area) / region.Shapes.ToGeometry().Area, 1e-7);
                Assert.Equal(
                    1,
                    polygons.Sum(polygon => polygon.ConvexHull().Area) / region.Shapes.ToGeometry().Area,
                    1e-6
                );
                Assert.All(cells, (cell, i) =>
                    Assert.Equal(
                        Enumerable
                            .Range(0, cells.Count)
                            .Where(j => j != i && cell.Corners.Intersect(cells[j].Corners).Count() > 1),
                        cell.Neighbours
                    )
                );
            }
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    [InlineData(90)]
    [InlineData(155)]
    public void Passes_run_along_the_racks_and_not_along_the_hall(double degrees)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(degrees));
        var hall = Rectangle(0, 0, 60, 100) with
        {
            Holes = [.. Enumerable.Range(0, 4).Select(i => Rectangle(10, 10 + 20 * i, 50, 12 + 20 * i).Shell)],
        };
        var problem = On(hall.Map(point => new(point.X * cos - point.Y * sin, point.X * sin + point.Y * cos)), Free(1))
            .With(new() { IncludeCoverage = true });
        Assert.Equal(degrees, problem.Solve().Regions[0].Coverage!.SweepAngle, 1e-9);
    }

    [Fact]
    public void On_the_globe_passes_follow_metres_and_not_degrees() =>
        Assert.Equal(
            90,
            On(Rectangle(10, 70, 10.02, 70.01), Free(1))
                .OnGlobe()
                .With(new() { IncludeCoverage = true })
                .Solve()
                .Regions[0]
                .Coverage!.SweepAngle
        );
}
