using FleetPartition.Core.Recovery;

namespace FleetPartition.Core.Tests.Planning;

public class ReplanTests
{
    [Theory]
    [InlineData(Extras.None)]
    [InlineData(Extras.Zones | Extras.Parts)]
    [InlineData(Extras.Hints | Extras.Margin)]
    public void An_unchanged_request_returns_the_same_regions(Extras extras)
    {
        for (var seed = 0; seed < 40; seed += 3)
        {
            var problem = Cases.Of(seed, Method.Compact, extras).Problem;
            problem = problem.With(problem.Options with { Search = SearchLevel.Fast });
            var before = problem.Solve();
            var after = (
                problem.With(problem.Options with { Search = SearchLevel.Best }) with
                {
                    PreviousRegions = before.AsPrevious(),
                }
            ).Solve();
            Assert.Equal(before.Regions.Bytes(), after.Regions.Bytes());
            Assert.Empty(after.HandOvers);
        }
    }

    [Fact]
    public void A_drawn_plan_that_sticks_out_moves_only_the_work_that_it_must()
    {
        PreviousRegion[] drawn =
        [
            new() { RobotId = "a", Shapes = [Rectangle(-5, -5, 45, 65)] },
            new() { RobotId = "b", Shapes = [Rectangle(45, -3, 104, 62)] },
        ];

        var answer = (On(Field, At("a", 5, 5), At("b", 95, 5)) with { PreviousRegions = drawn }).Judged();

        Assert.InRange(answer.HandOvers.Sum(handOver => handOver.Work), 299.99, 330);
    }

    [Fact]
    public void Robots_that_stopped_on_their_borders_are_planned_from_the_plan_in_force()
    {
        var random = new Random(1);
        Position OnOutline(Region region)
        {
            var shell = region.Shapes[0].Shell;
            var (corner, part) = (random.Next(shell.Count), random.NextDouble());
            var (from, to) = (shell[corner], shell[(corner + 1) % shell.Count]);
            return new(from.X + part * (to.X - from.X), from.Y + part * (to.Y - from.Y));
        }

        var problem = On(
                Outlined(0, 0, 100, 7, 93, 61, 4, 55),
                At("a", 20, 15),
                At("b", 80, 20),
                At("c", 70, 45),
                At("d", 25, 40)
            )
            .With(new() { Search = SearchLevel.Fast });
        var before = problem.Solve();
        List<Fallback> fallbacks = [];
        void Count(Fallback fallback, Exception? cause)
        {
            lock (fallbacks)
                fallbacks.Add(fallback);
        }

        for (var round = 0; round < 60; round++)
        {
            var stopped = problem.Robots.Zip(before.Regions, (robot, region) =>
                robot with
                {
                    Start = OnOutline(region),
                }
            );
            var today = problem with { Robots = [.. stopped.Skip(1)], PreviousRegions = before.AsPrevious() };
            FallbackLog.Watch(Count, () => today.Judged());
        }

        Assert.DoesNotContain(Fallback.DiscardedTrial, fallbacks);
    }

    [Fact]
    public void Hand_overs_account_for_all_the_work_that_moves()
    {
        var problem = On(Field, At("a", 10, 10), At("b", 90, 10), At("c", 50, 50), At("d", 10, 50))
            .Around(Rectangle(40, 20, 60, 30));
        var before = problem.Solve();
        var today = problem.Zoned((Disc(new(20, 20), 15), 0)) with
        {
            Robots = [.. problem.Robots.Skip(1), At("e", 95, 55)],
            PreviousRegions = before.AsPrevious(),
        };
        var after = today.Judged();
        var oracle = new Oracle(today);
        Assert.All(after.HandOvers, handOver => Assert.Equal(oracle.Work(handOver.Shapes), handOver.Work, 1e-5));
        foreach (var id in "abcde".Select(letter => letter.ToString()))
        {
            var held = before.Regions.Where(region => region.RobotId == id).Sum(region => oracle.Work(region.Shapes));
            var gained = after.HandOvers.Sum(handOver =>
                handOver.ToRobotId == id ? handOver.Work
                : handOver.FromRobotId == id ? -handOver.Work
                : 0
            );
            Assert.Equal(
                after.Regions.Where(region => region.RobotId == id).Sum(region => region.Work),
                held + gained,
                1e-4
            );
        }
    }

    [Fact]
    public void A_region_that_passes_through_a_narrow_gap_keeps_the_ground_beyond_it()
    {
        var problem = On(Field, At("a", 10, 10), At("b", 50, 55))
            .Around(Rectangle(48, 0, 52, 10), Rectangle(48, 10.2, 52, 40)) with
        {
            PreviousRegions =
            [
                new() { RobotId = "a", Shapes = [Rectangle(0, 0, 100, 30)] },
                new() { RobotId = "b", Shapes = [Rectangle(0, 30, 100, 60)] },
            ],
        };

        // The obstacles take 119.2 from a and 40 from b, so half the difference must move.
        Assert.InRange(problem.Judged().HandOvers.Sum(handOver => handOver.Work), 39.5, 2 * 39.6);
    }

    [Fact]
    public void A_previous_plan_may_overlap_leave_gaps_and_lie_elsewhere()
    {
        var problem = On(Field, At("a", 10, 10), At("b", 90, 10), At("c", 50, 50)) with
        {
            PreviousRegions =
            [
                new() { RobotId = "a", Shapes = [Rectangle(-20, 0, 60, 40), Outlined(0, 40, 20, 60, 20, 40, 0, 60)] },
                new() { RobotId = "b", Shapes = [Rectangle(40, 0, 100, 30)] },
                new() { RobotId = "c", Shapes = [Rectangle(500, 500, 600, 600)] },
            ],
        };
        Assert.DoesNotContain(problem.Judged().HandOvers, handOver => handOver.FromRobotId == "c");
    }

    [Theory]
    [InlineData(MapKind.Racks)]
    [InlineData(MapKind.Star)]
    public void Fifty_replans_in_a_row_stay_right_and_pile_up_no_vertices(MapKind kind)
    {
        const int MostAddedVerticesARegion = 30;
        var random = new Random(5);
        var map = Maps.Of(kind, random);
        var starts = new Starts(map, random);
        var problem = Cases.On(map, Placement.Spread, 5, random);
        var plan = problem.Judged();
        for (var step = 0; step < 50; step++)
        {
            List<Robot> robots = [.. problem.Robots];
            var chosen = random.Next(robots.Count);
            switch (step % 5)
            {
                case 0:
                    robots.RemoveAt(chosen);
                    break;
                case 1:
                    robots[chosen] = robots[chosen] with { Start = starts.Inside() };
                    break;
                case 2:
                    robots.Add(new Robot { Id = $"new{step}", Start = starts.Inside() });
                    break;
                case 3:
                    robots[chosen] = robots[chosen] with { Capacity = 0.7 + random.NextDouble() };
                    break;
                default:
                    problem = problem.Zoned([
                        .. problem.Workspace.Zones.Select(zone => (zone.Shapes[0], zone.Effort)),
                        (Disc(starts.Inside(), 5), 0),
                    ]);
                    break;
            }

            problem = problem with { Robots = robots, PreviousRegions = plan.AsPrevious() };
            plan = problem.Judged($"step {step}");
            Assert.InRange(
                plan.Vertices().Count() - map.Rings().Sum(ring => ring.Count),
                0,
                MostAddedVerticesARegion * robots.Count * (step < 49 ? 2 : 1)
            );
        }
    }
}
