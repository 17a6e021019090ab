using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Verification;

namespace FleetPartition.Core.Tests.Verification;

public class VerifierTests
{
    private static readonly Problem Halves = On(Field, At("west", 10, 30), At("east", 90, 30));
    private static readonly Shape West = Rectangle(0, 0, 50, 60);
    private static readonly Shape East = Rectangle(50, 0, 100, 60);

    [Fact]
    public void A_right_answer_passes() => Assert.Equal([3000, 3000], Certify(Halves, [West], [East]).Works);

    [Fact]
    public void Each_broken_promise_is_caught()
    {
        Fails("one region a robot", Halves, [Field]);
        Fails("is empty", Halves, [Field], []);
        Fails("not a valid polygon", Halves, [Outlined(0, 0, 50, 60, 50, 0, 0, 60)], [East]);
        Fails("wound the wrong way", Halves, [West with { Shell = [.. West.Shell.Reverse()] }], [East]);
        Fails("does not hold its start", Halves, [East], [West]);
        Fails("misses its share", Halves, [Rectangle(0, 0, 50 + 2e-7, 60)], [Rectangle(50 + 2e-7, 0, 100, 60)]);
        Fails("boundary", Halves, [Rectangle(0, 0, 50 - 1e-8, 60)], [East]);
        Fails("boundary", Halves, [West], [Outlined(50, 0, 100, 0, 100, 60, 75, 60 + 1e-8, 50, 60)]);
        Fails("overlap", Halves, [Outlined(0, 0, 50, 0, 60, 20, 40, 40, 50, 60, 0, 60)], [East]);
        Fails("share their border", Halves, [Outlined(0, 0, 50, 0, 50, 30, 50, 60, 0, 60)], [East]);
        Fails("boundary", Halves.Around(Rectangle(10, 10, 20, 20), Rectangle(80, 10, 90, 20)), [West], [East]);
        Fails(
            "gap",
            Halves,
            [West with { Holes = [Ring(1, 1, 1, 2, 2, 1)] }],
            [East with { Holes = [Ring(61, 1, 61, 2, 62, 1)] }]
        );
    }

    [Fact]
    public void Shares_are_of_work_where_there_are_zones() =>
        Fails("misses its share", Halves.Zoned((Rectangle(1, 1, 2, 2), 0)), [West], [East]);

    [Fact]
    public void A_zone_loosens_the_shares_only_where_a_border_runs_through_it()
    {
        static Shape Far(Shape shape) => shape.Map(point => new(point.X + 500_000, point.Y + 5_800_000));
        var problem = On(Far(Field), Free(2));

        Fails(
            "misses its share",
            problem.Zoned((Far(Rectangle(500, 0, 510, 10)), 1e6)),
            [Far(Rectangle(0, 0, 50.02, 60))],
            [Far(Rectangle(50.02, 0, 100, 60))]
        );
        Fails(
            "misses its share",
            problem.Zoned((Far(Rectangle(1, 1, 1.1, 1.1)), 1e6), (Far(Rectangle(91, 1, 91.1, 1.1)), 1e6)),
            [Far(Rectangle(0, 0, 50.02, 60))],
            [Far(Rectangle(50.02, 0, 100, 60))]
        );
        problem.Zoned((Far(Rectangle(40, 20, 61, 22)), 1e6)).Judged();
    }

    [Fact]
    public void A_kept_robot_must_be_in_its_own_part()
    {
        Shape[] islands = [Rectangle(0, 0, 10, 10), Rectangle(50, 0, 60, 10)];
        var problem = On(islands, At("a", 5, 5), At("b", 55, 5))
            .With(new() { StartMode = StartMode.Hint, KeepRobotsInParts = true });

        Fails("leaves the part", problem, [islands[1]], [islands[0]]);
        Certify(problem, [islands[0]], [islands[1]]);
    }

    [Theory]
    [InlineData(new double[] { 10, 10, 20, 15, 50, 15 }, null)]
    [InlineData(new double[] { 11, 10, 50, 15 }, "does not begin")]
    [InlineData(new double[] { 10, 10, 20, 15 }, "does not end")]
    [InlineData(new double[] { 10, 10, 50, 50 }, "leaves the ground")]
    [InlineData(new double[] { 10, 10, 20, 19.5, 50, 19.5 }, "nearer to a wall")]
    public void An_approach_is_checked_against_the_walls(double[] path, string? fault)
    {
        var problem = On(Field, At("a", 10, 10)).Around(Rectangle(20, 20, 40, 40)).With(new() { RobotWidth = 2 });
        var clean = Cleaner.Clean(problem, Token);

        var violations = ApproachCheck.Check(
            clean,
            [
                new Figure([
                    [clean.Chart.ToRing(East.Shell)],
                ]),
            ],
            [new Vec(10, 10)],
            [new(clean.Chart.ToRing(Ring(path)), null)]
        );

        if (fault is null)
            Assert.Empty(violations);
        else
            Assert.Contains(fault, Assert.Single(violations).Message);
    }

    [Fact]
    public void Only_compact_must_be_connected()
    {
        Shape[] outer = [Rectangle(0, 0, 25, 60), Rectangle(75, 0, 100, 60)];
        Shape[] inner = [Rectangle(25, 0, 75, 60)];
        Fails("in pieces", On(Field, Free(2)), outer, inner);
        Assert.Equal(0, Certify(On(Field, Free(2)).By(Method.HertLumelsky), outer, inner).WorstShareError);

        var island = Rectangle(200, 0, 210, 10);
        Fails(
            "in pieces",
            On([Field, island], new Robot { Id = "a", Capacity = 30 }, new Robot { Id = "b", Capacity = 31 }),
            outer,
            [.. inner, island]
        );
    }

    [Fact]
    public void Every_robot_that_misses_its_share_is_named()
    {
        var violations = Check(
            Halves,
            [
                [Rectangle(0, 0, 40, 60)],
                [Rectangle(40, 0, 100, 60)],
            ]
        ).Violations;

        Assert.Equal([Promise.ExactShare, Promise.ExactShare], violations.Select(violation => violation.Promise));
        Assert.Contains("'west'", violations[0].Message);
        Assert.Contains("'east'", violations[1].Message);
    }

    private static void Fails(string fault, Problem problem, params Shape[][] regions)
    {
        var verdict = Check(problem, regions);
        Assert.Null(verdict.Plan);
        Assert.Contains(fault, verdict.Violations[0].Message);
    }

    private static VerifiedPlan Certify(Problem problem, params Shape[][] regions)
    {
        var verdict = Check(problem, regions);
        Assert.Empty(verdict.Violations);
        return verdict.Plan!;
    }

    private static Verdict Check(Problem problem, Shape[][] regions)
    {
        var clean = Cleaner.Clean(problem, Token);
        return Verifier.Check(
            clean,
            [
                .. regions.Select(shapes => new Figure([
                    .. shapes.Select(shape => shape.Rings().Select(clean.Chart.ToRing).ToArray()),
                ])),
            ],
            Token
        );
    }
}
