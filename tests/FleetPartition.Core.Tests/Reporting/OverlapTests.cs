using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Verification;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;
using Ground = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Tests.Reporting;

public class OverlapTests
{
    private static readonly Problem Halves = On(Field, At("a", 10, 30), At("b", 90, 30));

    [Theory]
    [InlineData(4, 0, 52 * 60)]
    [InlineData(0, 4, 48 * 60)]
    [InlineData(1e15, 0, 100 * 60)]
    public void Only_the_border_moves_and_the_region_stays(double overlap, double gap, double area)
    {
        var answer = Halves.With(new() { Overlap = overlap, Gap = gap }).Judged();

        Assert.All(answer.Regions, region => Assert.Equal(area, region.Outline!.ToGeometry().Area, 0.1));
        Assert.Equal(
            Halves.Solve().Regions.Bytes(),
            answer.Regions.Select(region => region with { Outline = null }).Bytes()
        );
    }

    [Theory]
    [InlineData(Method.Compact, Extras.None, 10)]
    [InlineData(Method.HertLumelsky, Extras.Parts, 5)]
    public void Outlines_differ_from_regions_by_a_strip_along_the_borders(Method method, Extras extras, int seeds)
    {
        for (var seed = 0; seed < seeds; seed++)
        {
            var (name, _, _, problem) = Cases.Of(seed, method, extras);
            var plane = new TangentPlane(problem.Workspace);
            var workspace = plane.Of(problem.Workspace.Areas);
            var offset = Math.Sqrt(workspace.Area) * Math.Pow(10, -1.5 - 2 * new Random(seed).NextDouble());
            var isGap = seed % 3 == 0;
            var robots = problem.Robots.Select(robot => robot with { Capacity = 1 });
            var options = problem.Options with
            {
                Search = SearchLevel.Fast,
                Overlap = isGap ? 0 : 2 * offset,
                Gap = isGap ? 2 * offset : 0,
            };
            var answer = (problem with { Robots = [.. robots], Options = options }).Solve();

            var farthest = offset * (1.01 + plane.Error);
            var regions = answer.Regions.Select(region => plane.Of(region.Shapes)).ToArray();
            foreach (var (region, outline) in regions.Zip(answer.Regions.Select(each => plane.Of(each.Outline!))))
            {
                var others = region.Factory.BuildGeometry(regions.Where(other => !ReferenceEquals(other, region)));
                var least = isGap ? Without(region, others.Buffer(farthest, 32)) : region;
                var most = isGap ? region : region.Buffer(farthest, 32);
                var outside = Without(least, outline).Area + Without(outline, most).Area;
                Assert.True(outside + Without(outline, workspace).Area < 1e-6 * workspace.Area, name);
            }
        }
    }

    [Fact]
    public void An_overlap_does_not_reach_through_a_wall()
    {
        var rooms = On(Field, At("a", 10, 30), At("b", 90, 30))
            .Around(Rectangle(49.9, -1, 50.1, 28), Rectangle(49.9, 32, 50.1, 61));

        var outline = rooms.With(new() { Overlap = 4 }).Judged().Regions[0].Outline!.ToGeometry();

        Assert.True(outline.Covers(new Position(51.5, 30).ToPoint()));
        Assert.False(outline.Covers(new Position(51, 10).ToPoint()));
    }

    [Fact]
    public void A_gap_names_the_starts_in_it_and_is_refused_where_it_leaves_nothing()
    {
        var shared = On(Field, At("a", 50, 0), At("b", 50, 0));
        Assert.Equal(["a", "b"], shared.With(new() { Gap = 2 }).Judged().Notice("START_IN_GAP").RobotIds);

        var refusal = Assert.Throws<InvalidProblemException>(() => Halves.With(new() { Gap = 101 }).Solve());
        Assert.Equal("GAP_TOO_WIDE", refusal.Reason);
        Halves.With(new() { Gap = 1, Overlap = 1 }).Refused("INVALID_OPTION", "options.gap");
        Halves.With(new() { Overlap = -1 }).Refused("INVALID_OPTION", "options.overlap");
    }

    [Theory]
    [InlineData(0, 52, null)]
    [InlineData(0, 51, "is too near")]
    [InlineData(0, 53, "differs from its region")]
    [InlineData(1, 52, "does not hold")]
    [InlineData(-1, 52, "leaves the ground")]
    public void The_verifier_finds_a_wrong_outline(double left, double right, string? fault)
    {
        var check = new OutlineCheck(Cleaner.Clean(Halves.With(new() { Overlap = 4 }), Token));

        var found = check.Fault(Between(left, right), Between(0, 50), [new(new(50, 0), new(50, 60))]);

        Assert.StartsWith(fault ?? "none", found ?? "none", StringComparison.Ordinal);
    }

    private static Figure Between(double left, double right)
    {
        Vec[] ring = [new(left, 0), new(right, 0), new(right, 60), new(left, 60)];
        return new([
            [ring],
        ]);
    }

    private static Ground Without(Ground ground, Ground removed) =>
        OverlayNGRobust.Overlay(ground, removed, SpatialFunction.Difference);
}
