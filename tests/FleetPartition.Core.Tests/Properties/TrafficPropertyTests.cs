namespace FleetPartition.Core.Tests.Properties;

/// <summary>Random problems with a separation. The Seeds program runs more of them, with "--apart".</summary>
public class TrafficPropertyTests
{
    private static Problem Fast(RandomCase each) =>
        each.Problem.With(each.Problem.Options with { Search = SearchLevel.Fast, Balance = Balance.Work });

    [Fact]
    public void At_random_speeds_and_with_random_stalls_no_robots_meet_or_wait_for_ever()
    {
        foreach (var each in Enumerable.Range(9, 15).Select(Traffic.Of))
            Fast(each).Driven(each.Name);
    }

    [Fact]
    public void Robots_meet_when_a_condition_that_they_need_is_removed()
    {
        // Two robots with one door between their docks and their ground.
        var problem = On(Rectangle(0, 0, 30, 10), At("a", 1, 3), At("b", 1, 7))
            .Around(Rectangle(3, -1, 4, 4.3), Rectangle(3, 5.7, 4, 11))
            .Zoned((Rectangle(-1, -1, 5, 11), 0))
            .With(
                new()
                {
                    Routes = true,
                    Swath = 2,
                    RobotWidth = 1,
                    Separation = 1,
                    StartMode = StartMode.Hint,
                }
            );
        var answer = problem.Driven();
        var conditional = answer
            .Regions.SelectMany(region => region.Route!.Legs)
            .Where(leg => leg.After.Count > 0)
            .ToArray();

        Assert.NotEmpty(conditional);
        Assert.All(conditional, leg =>
        {
            Region Without(Region region) =>
                region with
                {
                    Route = region.Route! with
                    {
                        Legs =
                        [
                            .. region.Route.Legs.Select(each =>
                                ReferenceEquals(each, leg) ? leg with { After = [] } : each
                            ),
                        ],
                    },
                };
            var weaker = answer with { Regions = [.. answer.Regions.Select(Without)] };
            Assert.Contains(new TrafficOracle(problem, weaker).Faults(drives: 2000), fault => fault.Contains("meet"));
        });
    }
}
