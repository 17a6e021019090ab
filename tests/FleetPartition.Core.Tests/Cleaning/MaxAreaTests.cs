using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Verification;

namespace FleetPartition.Core.Tests.Cleaning;

public class MaxAreaTests
{
    private static readonly Shape[] TwoFields = [Field, Rectangle(200, 0, 210, 60)];

    private static Robot Limited(string id, double maxArea, Position? start = null) =>
        new()
        {
            Id = id,
            MaxArea = maxArea,
            Start = start,
        };

    private static Problem BalancedUnderLimit(SearchLevel search) =>
        On(Field, Limited("a", 600, new(5, 5)), At("b", 50, 5), At("c", 95, 5) with { Speed = 2 })
            .With(
                new()
                {
                    Routes = true,
                    Balance = Balance.Time,
                    Swath = 3,
                    TurnTime = 2,
                    Search = search,
                }
            );

    private static double[] Areas(Partition answer) => [.. answer.Regions.Select(region => Math.Round(region.Area, 3))];

    [Fact]
    public void The_others_take_the_rest_by_capacity_and_may_meet_their_own_limits()
    {
        var problem = On(Field, Limited("a", 600), Limited("b", 1300), At("c", 5, 5), At("d", 90, 5, capacity: 3));
        Assert.Equal([600, 1080, 1080, 3240], Areas(problem.Judged()));

        var answer = problem.With(new() { MaxArea = 2500 }).Judged();

        Assert.Equal([600, 1300, 1600, 2500], Areas(answer));
        Assert.Equal(["a", "b", "d"], answer.Notice("MAX_AREA_REACHED").RobotIds);
    }

    [Theory]
    [InlineData(Method.Compact, Extras.Zones | Extras.Parts, 8)]
    [InlineData(Method.HertLumelsky, Extras.Parts, 40)]
    public void Shares_are_exact_within_random_limits(Method method, Extras extras, int seeds)
    {
        for (var seed = 0; seed < seeds; seed++)
        {
            var (name, _, _, problem) = Cases.Of(seed, method, extras);
            var random = new Random(seed);
            var even = new Oracle(problem).Work(problem.Workspace.Areas) / problem.Robots.Count;
            var robots = problem.Robots.Select(
                (robot, i) => i == 0 ? robot : robot with { MaxArea = even * (0.1 + 2 * random.NextDouble()) }
            );
            (problem with { Robots = [.. robots] })
                .With(problem.Options with { Search = SearchLevel.Fast })
                .Judged(name);
        }
    }

    [Fact]
    public void A_fleet_that_cannot_cover_the_ground_is_told_by_how_much()
    {
        var refusal = On(Field, Limited("a", 2000), Limited("b", 2500)).Refused("FLEET_TOO_SMALL", "robots");

        Assert.Contains("leaves 1500 (25%) uncovered", refusal.Message);
        Assert.Equal([2000, 4000], Areas(On(Field, Limited("a", 2000), Limited("b", 4000)).Judged()));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    [InlineData(1e-9)]
    public void A_limit_that_is_no_area_is_refused(double limit) =>
        On(Field, At("a", 1, 1), Limited("b", limit)).Refused("INVALID_MAX_AREA", "robots[1].max_area");

    [Theory]
    [InlineData(1e9, 1)]
    [InlineData(2000, 3)]
    [InlineData(1999, 4)]
    public void With_no_robots_a_limit_gives_the_fewest_equal_regions(double limit, int count)
    {
        var answer = On(Field).With(new() { MaxArea = limit, Search = SearchLevel.Fast }).Solve();

        Assert.Equal(Enumerable.Repeat(6000.0 / count, count), Areas(answer));
        On(Field).With(new() { MaxArea = 0.5 }).Refused("TOO_MANY_ROBOTS", "options.max_area");
    }

    [Fact]
    public void Robots_kept_in_parts_must_cover_their_own()
    {
        var kept = new PartitionOptions { KeepRobotsInParts = true, Search = SearchLevel.Fast };

        Assert.Equal([600, 3000, 3000], Areas(On(TwoFields).With(kept with { MaxArea = 3000 }).Solve()).Order());
        On(TwoFields, Limited("a", 5000, new(1, 1)), At("b", 205, 5)).With(kept).Refused("FLEET_TOO_SMALL", "robots");
    }

    [Fact]
    public void Finished_ground_does_not_count_against_a_limit()
    {
        var problem = On(Field, Limited("a", 600, new(5, 5)), At("b", 95, 5)).Zoned((Rectangle(0, 0, 20, 20), 0));

        var answer = problem.Judged();

        Assert.Equal(600, answer.Regions[0].Work, 1e-5);
        answer.Notice("MAX_AREA_COUNTS_WORK");
    }

    [Theory]
    [InlineData(SearchLevel.Fast)]
    [InlineData(SearchLevel.Balanced)]
    public void A_balance_of_time_keeps_a_limit(SearchLevel search)
    {
        var problem = BalancedUnderLimit(search);

        var answer = problem.Solve();

        Assert.Empty(new RouteOracle(problem, answer).Faults());
        Assert.InRange(answer.Regions[0].Area, 550, 600.001);
        Assert.DoesNotContain(answer.Notices, notice => notice.Code == "CAPACITIES_SET_ASIDE");
    }

    [Theory]
    [InlineData(SearchLevel.Fast, 0.07)]
    [InlineData(SearchLevel.Balanced, 0.03)]
    public void A_balance_of_time_evens_out_the_robots_with_no_limit(SearchLevel search, double mostApart)
    {
        var answer = BalancedUnderLimit(search).Solve();

        Assert.Equal(1, answer.Regions[1].Route!.Time / answer.Regions[2].Route!.Time, mostApart);
    }

    [Fact]
    public void The_verifier_holds_a_region_to_its_limit_whatever_its_share()
    {
        var clean = Cleaner.Clean(On(Field, At("a", 1, 1)), Token);
        var limited = clean with { Fleet = [clean.Fleet[0] with { MaxArea = 5999 }] };

        var verdict = Verifier.Check(limited, [clean.Ground], Token);

        Assert.Equal(Promise.WithinMaxArea, Assert.Single(verdict.Violations).Promise);
    }
}
