namespace FleetPartition.Core.Tests.Properties;

/// <summary>Random problems with routes. A failure names its seed, which the Seeds program writes as a case file.</summary>
public class RoutePropertyTests
{
    private static Problem Fast(RandomCase each) =>
        each.Problem.With(each.Problem.Options with { Search = SearchLevel.Fast });

    [Theory]
    [InlineData(0)]
    [InlineData(45)]
    public void Every_route_keeps_every_promise(int firstSeed)
    {
        foreach (var each in Enumerable.Range(firstSeed, 18).Select(Missions.Mixed))
            Fast(each).Driven(each.Name);
    }

    [Fact]
    public void Routes_among_thin_walls_and_doors_of_any_width_keep_every_promise()
    {
        foreach (var each in Enumerable.Range(0, 24).Select(Floors.Of))
            Fast(each).Driven(each.Name);
    }

    [Fact]
    public void A_replan_round_what_was_driven_keeps_every_promise()
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var each = Missions.ToReplan(seed);
            DrivenZones.After(Fast(each), Fast(each).Solve(), seed).Driven(each.Name);
        }
    }
}
