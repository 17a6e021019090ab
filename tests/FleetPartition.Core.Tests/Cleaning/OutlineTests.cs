namespace FleetPartition.Core.Tests.Cleaning;

public class OutlineTests
{
    [Theory]
    [InlineData(new double[] { 0, 0, 0, 60, 100, 60, 100, 0 })]
    [InlineData(new double[] { 0, 0, 100, 0, 100, 60, 0, 60, 0, 0 })]
    [InlineData(new double[] { 0, 0, 0, 0, 50, 0, 100, 0, 100, 0, 100, 60, 0, 60, 0, 30 })]
    [InlineData(new double[] { 0, 0, 25, 0, 25, -14, 25, 0, 100, 0, 100, 60, 40, 60, 40, 27, 40, 60, 0, 60 })]
    [InlineData(new double[] { 0, 0, 130, 0, 100, 0, 100, 60, 0, 60 })]
    [InlineData(new double[] { 0, 0, 100, 0, 100, 60, 107, 71, 100 + 7 / 3.0, 60 + 11 / 3.0, 100, 60, 0, 60 })]
    public void Winding_closing_repeats_and_spikes_are_accepted_as_meant(double[] coordinates)
    {
        var answer = On(Outlined(coordinates), Free(2)).Solve();
        Assert.Equal(6000, answer.Area, 1e-9);
        Assert.Empty(answer.Notices);
        Assert.All(answer.Vertices(), vertex => Assert.True(vertex is { X: >= 0 and <= 100, Y: >= 0 and <= 60 }));
    }

    [Fact]
    public void A_keyhole_outline_is_a_polygon_with_a_hole()
    {
        var answer = On(Outlined(0, 0, 100, 0, 100, 60, 0, 60, 0, 0, 10, 10, 10, 20, 20, 20, 20, 10, 10, 10), Free(1))
            .Solve();
        Assert.Equal(5900, answer.Area, 1e-9);
        Assert.Single(answer.Regions[0].Shapes[0].Holes);
    }

    [Fact]
    public void The_union_of_obstacles_is_subtracted()
    {
        var holed = Field with
        {
            Holes =
            [
                Rectangle(10, 10, 30, 30).Shell,
                Rectangle(20, 20, 40, 40).Shell,
                Rectangle(200, 0, 210, 10).Shell,
            ],
        };
        var problem = On(holed, Free(3))
            .Around(Rectangle(90, -10, 110, 10), Rectangle(40, 30, 50, 40), Rectangle(50, 40, 60, 50));
        Assert.Equal(6000 - 700 - 100 - 100 - 100, problem.Solve().Area, 1e-9);
    }

    [Fact]
    public void Areas_that_overlap_or_abut_are_one_part()
    {
        var answer = On([Rectangle(0, 0, 60, 60), Rectangle(40, 0, 80, 60), Rectangle(80, 0, 100, 60)], Free(1))
            .Judged();
        Assert.Single(answer.Regions[0].Shapes);
    }

    [Fact]
    public void An_island_in_an_obstacle_is_a_part()
    {
        var moat = Rectangle(20, 10, 60, 50) with { Holes = [Rectangle(30, 20, 50, 40).Shell] };
        Assert.Equal(2, On(Field, Free(1)).Around(moat).Judged().Regions[0].Shapes.Count);
    }

    [Fact]
    public void Small_loops_are_trimmed_with_a_notice()
    {
        var answer = On(Outlined(0, 0, 101, 0, 100, -1, 100, 60, 0, 60), Free(2)).Solve();
        Assert.Equal(6000, answer.Area, 1e-9);
        Assert.Equal(new Position(100, 0), answer.Notice("LOOPS_TRIMMED").Place);
    }

    [Fact]
    public void Large_lobes_are_refused_at_their_crossing_and_not_at_a_small_loops()
    {
        var refusal = On(Outlined(0, -1, -1, 0, 20, 0, 80, 60, 80, 0, 20, 60, 0, 60), Free(2))
            .Refused("OUTLINE_CROSSES_ITSELF", "workspace.areas[0].shell");
        Assert.Equal(new Position(50, 30), refusal.Place);
    }

    [Fact]
    public void Points_in_no_order_are_refused_before_all_their_crossings_are_found()
    {
        var random = new Random(1);
        On(Outlined([.. Enumerable.Range(0, 40_000).Select(_ => random.NextDouble())]), Free(1))
            .Refused("TOO_MANY_CROSSINGS", "workspace");
    }

    [Theory]
    [InlineData(120, 20, 100)]
    [InlineData(12, 12, 0)]
    [InlineData(35, 35, 75)]
    [InlineData(40, 10, 100)]
    [InlineData(5000, 0, 0)]
    public void A_very_large_outline_is_checked_as_closely_as_a_small_one(double x, double y, double taken)
    {
        var hole = Outlined(10, 10, 40, 10, 40, 40, 10, 40);
        var lake = Disc(default, 1000, 12_000) with { Holes = [hole.Shell] };
        var second = Rectangle(x, y, x + 10, y + 10);
        Assert.Equal(
            lake.ToPolygon().Area - taken,
            On(lake with { Holes = [hole.Shell, second.Shell] }, Free(1)).Solve().Area,
            1e-4
        );
    }

    [Fact]
    public void An_obstacle_that_crosses_itself_is_named() =>
        On(Field, Free(2))
            .Around(Rectangle(1, 1, 2, 2), Outlined(10, 10, 20, 20, 20, 10, 10, 20))
            .Refused("OUTLINE_CROSSES_ITSELF", "workspace.obstacles[1].shell");

    [Theory]
    [InlineData(new double[0])]
    [InlineData(new double[] { 1, 1 })]
    [InlineData(new double[] { 0, 0, 5, 5, 10, 10 })]
    [InlineData(new double[] { 0, 0, 1, 0, 1, 1e-14 })]
    public void A_workspace_with_no_area_is_refused(double[] coordinates) =>
        On(Outlined(coordinates), Free(1)).Refused("EMPTY_WORKSPACE", "workspace.areas");

    [Fact]
    public void Obstacles_that_cover_everything_are_blamed() =>
        On(Field, Free(1)).Around(Rectangle(-1, -1, 101, 61)).Refused("EMPTY_WORKSPACE", "workspace.obstacles");

    /// <summary>Turning a map puts every touch and every flush wall a rounding to one side or the other.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(5e6)]
    public void Obstacles_flush_with_turned_walls_leave_no_slivers(double shift)
    {
        for (var degrees = 1; degrees < 90; degrees += 4)
        {
            var (sin, cos) = Math.SinCos(double.DegreesToRadians(degrees));
            Shape Turned(Shape shape) =>
                shape.Map(point => new(shift + point.X * cos - point.Y * sin, shift + point.X * sin + point.Y * cos));
            Shape[] obstacles =
            [
                Rectangle(10, 0, 30, 10),
                Rectangle(30, 5, 40, 20),
                Outlined(70, 0, 75, 10, 65, 10),
                Rectangle(90, 50, 100, 60),
            ];
            var answer = On(Turned(Field), Free(1)).Around([.. obstacles.Select(Turned)]).Solve();
            Assert.Equal(5500, answer.Area, 1e-5);
            Assert.Single(answer.Regions[0].Shapes);
            Assert.Equal(320 + 20 + 50 - 10 + 10 + 2 * Math.Sqrt(125), answer.Regions[0].Perimeter, 1e-5);
        }
    }
}
