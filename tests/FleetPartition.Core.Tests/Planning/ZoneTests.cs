namespace FleetPartition.Core.Tests.Planning;

public class ZoneTests
{
    [Fact]
    public void The_later_zone_holds_and_what_sticks_out_does_not_count()
    {
        var problem = On(Field, Free(3))
            .Zoned((Rectangle(-10, -10, 40, 70), 3), (Rectangle(20, 0, 60, 60), 0), (Rectangle(10, 0, 30, 60), 1));
        Assert.All(problem.Judged().Regions, region =>
            Assert.Equal((10 * 3 + 20 + 0 + 40) * 60 / 3, region.Work, 1e-5)
        );
    }

    [Fact]
    public void A_track_of_many_overlapping_swaths_counts_once()
    {
        var random = new Random(3);
        var swaths = Enumerable
            .Range(0, 200)
            .Select(i =>
                (Disc(new(10 + i % 40 + random.NextDouble(), 10 + i / 40 * 2.5 + random.NextDouble()), 1.3, 7), 0.0)
            );
        var problem = On(Field, Free(3)).Zoned([.. swaths]);
        var done = problem.Workspace.Zones.SelectMany(zone => zone.Shapes).ToGeometry().Union().Area;
        Assert.All(problem.Solve().Regions, region => Assert.Equal((6000 - done) / 3, region.Work, 1e-5));
    }

    [Fact]
    public void A_zone_that_crosses_itself_is_all_that_it_goes_round() =>
        Assert.Equal(
            6000 - 200,
            On(Field, Free(1)).Zoned((Outlined(10, 10, 30, 30, 30, 10, 10, 30), 0)).Solve().Regions[0].Work,
            1e-9
        );

    [Fact]
    public void With_no_work_left_it_says_so()
    {
        var problem = Cases.Of(1, Method.Compact).Problem;
        problem
            .Zoned([.. problem.Solve().Regions.Select(region => (region.Shapes[0], 0.0))])
            .Refused("NO_WORK_LEFT", "workspace.zones");
    }
}
