namespace FleetPartition.Core.Tests.Cleaning;

public class RecordedOutlineTests
{
    private static readonly Position[] Lawn = [.. Rectangle(0, 0, 20, 12).Shell];
    private static readonly Position[] LawnWithBay = [.. Outlined(20, 6, 10, 6, 10, 12, 0, 12, 0, 0, 20, 0).Shell];

    /// <summary>A point about every half metre, each up to 3 cm off.</summary>
    private static Shape Driven(Position[] corners, double start, double laps, Random random)
    {
        var lap = corners
            .Zip(corners.Skip(1).Append(corners[0]))
            .SelectMany(edge =>
            {
                var (from, to) = edge;
                var steps = (int)(2 * double.Hypot(to.X - from.X, to.Y - from.Y));
                return Enumerable
                    .Range(0, steps)
                    .Select(i => new Position(
                        double.Lerp(from.X, to.X, 1.0 * i / steps),
                        double.Lerp(from.Y, to.Y, 1.0 * i / steps)
                    ));
            })
            .ToArray();
        var points = Enumerable
            .Range((int)(start * lap.Length), (int)(laps * lap.Length))
            .Select(i => lap[i % lap.Length]);
        return new() { Shell = [.. points.Select(point => new Position(point.X + Noise(), point.Y + Noise()))] };

        double Noise() => 0.06 * (random.NextDouble() - 0.5);
    }

    [Theory]
    [InlineData(false, 240)]
    [InlineData(true, 180)]
    public void A_boundary_driven_past_its_start_or_twice_is_one_whole_part(bool hasBay, double area)
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            var laps = 1 + seed % 2 + 0.05 + 0.2 * random.NextDouble();
            var outline = Driven(hasBay ? LawnWithBay : Lawn, random.NextDouble(), laps, random);
            var answer = On(seed % 4 < 2 ? outline : new() { Shell = [.. outline.Shell.Reverse()] }, Free(1)).Solve();
            Assert.InRange(answer.Area, 0.99 * area, 1.01 * area);
            Assert.Empty(Assert.Single(answer.Regions[0].Shapes).Holes);
            Assert.Contains(answer.Notices, notice => notice.Code is "LAPS_MERGED" or "LOOPS_TRIMMED");
        }
    }

    [Fact]
    public void A_small_loop_in_a_small_obstacle_stays_an_obstacle()
    {
        var tree = Outlined(8, 8, 9, 8, 9, 9, 7.8, 9, 8, 9.2);
        foreach (
            var problem in new[] { On(Field, Free(1)).Around(tree), On(Field with { Holes = [tree.Shell] }, Free(1)) }
        )
        {
            var answer = problem.Solve();
            Assert.Equal(6000 - 1.02, answer.Area, 1e-9);
            Assert.Equal(new Position(8, 9), answer.Notice("LOOPS_TRIMMED").Place);
        }
    }

    [Fact]
    public void A_tree_circled_the_other_way_stays_a_hole_when_the_outline_is_repaired()
    {
        var outline = Outlined(0, 0, 10, 10, 10, 11, 11, 11, 11, 10, 10, 10, 0, 0, 101, 0, 100, -1, 100, 60, 0, 60);
        Assert.Equal(5999, On(outline, Free(1)).Solve().Area, 1e-9);
    }

    [Fact]
    public void A_figure_of_eight_is_refused_wherever_it_starts()
    {
        var eight = Outlined(0, 0, 80, 50, 80, 0, 0, 44).Shell;
        for (var start = 0; start < eight.Count; start++)
            On(new Shape { Shell = [.. eight.Skip(start), .. eight.Take(start)] }, Free(1))
                .Refused("OUTLINE_CROSSES_ITSELF", "workspace.areas[0].shell");
    }

    [Theory]
    [InlineData(Frame.Planar)]
    [InlineData(Frame.Wgs84)]
    public void Parcels_whose_corners_were_rounded_are_one_field(Frame frame)
    {
        Shape[] parcels = [Rectangle(0, 0, 60, 90), Rectangle(60, 10, 130, 40), Rectangle(60, 40, 110, 90)];
        for (var degrees = 1; degrees < 90; degrees += 3)
        {
            var (sin, cos) = Math.SinCos(double.DegreesToRadians(degrees));
            Position Rounded(double x, double y) =>
                frame == Frame.Planar
                    ? new(Math.Round(x, 3), Math.Round(y, 3))
                    : new(Math.Round(7 + x / 75_000, 7), Math.Round(47 + y / 111_000, 7));
            var problem = On(
                [.. parcels.Select(parcel => parcel.Map(p => Rounded(p.X * cos - p.Y * sin, p.X * sin + p.Y * cos)))],
                Free(1)
            );
            var region = (problem with { Workspace = problem.Workspace with { Frame = frame } }).Solve().Regions[0];
            Assert.Empty(Assert.Single(region.Shapes).Holes);
            Assert.InRange(region.Perimeter, 435, 446);
        }
    }

    [Fact]
    public void A_closed_gap_gets_a_notice_and_a_thin_obstacle_or_hole_stays()
    {
        var west = Rectangle(0, 0, 50, 60) with { Holes = [Rectangle(20, 10, 20.002, 50).Shell] };
        var problem = On([west, Rectangle(50.004, 0, 100, 60)], Free(1));
        var joined = problem.Solve();
        Assert.Single(Assert.Single(joined.Regions[0].Shapes).Holes);
        Assert.Contains("0.004", joined.Notice("GAPS_CLOSED").Message);
        Assert.Equal(2, problem.Around(Rectangle(50, -1, 50.004, 61)).Solve().Regions[0].Shapes.Count);
    }

    [Fact]
    public void Areas_a_hand_apart_stay_apart() =>
        Assert.Equal(
            2,
            On([Rectangle(0, 0, 500, 600), Rectangle(500.05, 0, 900, 600)], Free(1)).Solve().Regions[0].Shapes.Count
        );
}
