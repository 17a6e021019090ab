using System.Text.RegularExpressions;
using FleetPartition.Generators;

namespace FleetPartition.Formats.Tests.Exports;

public class FenceTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 20).Select(i => 3 * i)];

    private static Shape[] Orchard =>
        [.. Enumerable.Range(0, 30).Select(i => Shapes.Disc(new(60 + 12 * (i % 15), 80 + 50 * (i / 15)), 2))];

    private static FenceOracle Checked(Problem problem, ExportOptions? options = null)
    {
        var oracle = new FenceOracle(Planned.Of(problem), options ?? new());
        oracle.CheckAll();
        return oracle;
    }

    private static int MostPoints(FenceOracle oracle) =>
        oracle.Exported.Files.Max(file => Loaded.ByQGroundControl(file).Fence.Sum(polygon => polygon.Ring.Length));

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Fences_keep_their_rules_on_random_maps(int seed)
    {
        var problem = Sites.Random(seed);

        var oracle = Checked(problem, seed % 4 == 3 ? new() { FencePoints = 16, FenceClearance = 5 } : new());

        if (problem.Workspace is { Obstacles: [], Areas: [{ Holes: [] }] })
            Assert.DoesNotContain("FENCE_OVER_LIMIT", oracle.Exported.Codes());
    }

    [Fact]
    public void Obstacles_are_merged_to_fit()
    {
        var oracle = Checked(Sites.Meadow(null, Orchard).WithRobots(new Position(20, 20)));

        Assert.InRange(MostPoints(oracle), 8, 63);
        Assert.Contains("--fence-points", oracle.Exported.Message("FENCE_TAKES_GROUND"));
    }

    [Fact]
    public void A_limit_that_cannot_be_kept_is_exceeded_and_the_notice_has_one_that_can()
    {
        Shape[] scattered =
        [
            .. Enumerable.Range(0, 35).Select(i => Shapes.Disc(new(30 + 40 * (i % 7), 20 + 40 * (i / 7)), 6)),
        ];
        var problem = Sites.Meadow(null, scattered).WithRobots(new Position(10, 10));

        var oracle = Checked(problem);
        var raised = Checked(problem, new() { FencePoints = MostPoints(oracle) });

        Assert.Contains($"need up to {MostPoints(oracle)} points", oracle.Exported.Message("FENCE_OVER_LIMIT"));
        Assert.DoesNotContain("FENCE_OVER_LIMIT", raised.Exported.Codes());
    }

    [Fact]
    public void Merged_obstacles_do_not_cut_the_region_in_two()
    {
        Shape[] hedge = [.. Enumerable.Range(0, 26).Select(i => Shapes.Disc(new(12 * i, 100), 2))];

        var oracle = Checked(Sites.Meadow(null, hedge).WithRobots(new Position(20, 20)));

        Assert.InRange(oracle.AllowedBy(oracle.PlansOf("r0")[0]).Polygons().Max(piece => piece.Area), 57_000, 70_000);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(16)]
    [InlineData(63)]
    public void A_round_field_fits_any_limit_and_stays_round(int points)
    {
        var disc = new Workspace { Areas = [Shapes.Disc(default, 400, 500)] };
        var problem = Sites.OnGlobe(new() { Workspace = disc, Robots = [new() { Id = "a" }] });

        var oracle = Checked(problem, new() { FencePoints = points });

        var regular = points * Math.Tan(Math.PI / points) * 403 * 403;
        Assert.Equal(points, MostPoints(oracle));
        Assert.Contains("HOME_CHOSEN", oracle.Exported.Codes());
        Assert.InRange(oracle.AllowedBy(oracle.PlansOf("a")[0]).Area / regular, 0.99, 1 + 0.5 / points);
    }

    [Fact]
    public void The_remedies_that_the_notices_name_work()
    {
        var pond = Shapes.Disc(new(150, 100), 20, 8);
        Position[] starts = [new(50, 100), new(250, 100)];
        var plain = Checked(Sites.Meadow(null, pond).WithRobots(starts)).Exported;
        var margin = FigureIn(plain.Message("FENCE_PAST_BOUNDARY"), "--safety-margin about ");
        var gap = FigureIn(plain.Message("FENCES_OVERLAP"), "--gap of about ");

        var mended = Checked(Sites.Meadow(new() { SafetyMargin = margin, Gap = gap }, pond).WithRobots(starts));

        Assert.Equal(["REGION_NEAR_OBSTACLE", "FENCE_PAST_BOUNDARY", "FENCES_OVERLAP"], plain.Codes());
        Assert.Empty(mended.Exported.Notices);

        static double FigureIn(string message, string before) =>
            double.Parse(Regex.Match(message, before + "([0-9.]+)").Groups[1].Value, null);
    }

    [Fact]
    public void A_start_that_was_moved_out_of_the_margin_is_held_where_it_stands()
    {
        var problem = Sites.Meadow(new() { SafetyMargin = 15 }).WithRobots(new Position(150, 1));

        var oracle = Checked(problem);

        var stands = oracle.LineOf([problem.Robots[0].Start!.Value]);
        Assert.True(oracle.AllowedBy(oracle.PlansOf("r0")[0]).Covers(stands.Buffer(2)));
    }

    [Fact]
    public void A_home_beside_an_obstacle_gets_a_notice()
    {
        var oracle = Checked(Sites.Meadow(null, Box(100, 100, 120, 120)).WithRobots(new(99, 110), new(250, 20)));

        Assert.Equal(["r0"], oracle.Exported.Notices.Single(notice => notice.Code == "HOME_NEAR_OBSTACLE").RobotIds);
    }

    [Fact]
    public void Each_piece_has_a_fence_that_holds_home_and_keeps_a_moat_out()
    {
        var moat = Box(100, 50, 200, 150) with { Holes = [Box(120, 70, 180, 130).Shell] };

        var oracle = Checked(Sites.Meadow(null, moat).WithRobots(new Position(20, 20)));

        Assert.Equal(["r0-part1.plan", "r0-part2.plan"], oracle.Exported.Names());
    }

    [Fact]
    public void A_fence_across_longitude_180_is_whole()
    {
        var yard = new Problem
        {
            Workspace = new() { Areas = [Box(-100, 0, 100, 100)] },
            Robots = [new() { Id = "a" }],
        };

        var file = Planned.Of(Sites.OnGlobe(yard, new(180, -17))).Export("qgroundcontrol").Files.Single();

        var ring = Assert.Single(Loaded.ByQGroundControl(file).Fence).Ring;
        Assert.Equal([-179.999, -179.999, 179.999, 179.999], ring.Select(point => Math.Round(point.X, 3)).Order());
    }
}
