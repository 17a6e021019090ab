using FleetPartition.Core.Compact.Model;

namespace FleetPartition.Core.Tests.Properties;

public class CostlyCaseTests
{
    [Theory]
    [InlineData(CostlyKind.LongAndThin, 10)]
    [InlineData(CostlyKind.CrowdOnOnePad, 60)]
    [InlineData(CostlyKind.Orchard, 14)]
    [InlineData(CostlyKind.WindingMaze, 8)]
    [InlineData(CostlyKind.CrossingZones, 14)]
    public void The_answer_is_right_and_no_mesh_outgrows_the_problem(CostlyKind kind, int size)
    {
        for (var seed = 0; seed < 2; seed++)
        {
            var problem = CostlyCases.Of(kind, size, new Random(seed)).With(new() { Search = SearchLevel.Fast });
            var largest = 0;

            StageTrace.Watch(
                (_, mesh) => largest = Math.Max(largest, mesh.VertexCount),
                () => problem.Judged($"{kind} {seed}")
            );

            var corners = problem.Workspace.Areas[0].Rings().Sum(ring => ring.Count);
            Assert.InRange(largest, 1, 1000 * problem.Robots.Count + 20 * corners);
        }
    }

    [Theory]
    [InlineData(12)]
    [InlineData(25)]
    public void An_orchard_is_cut_no_worse_than_into_plain_strips(int rows) =>
        Assert.InRange(
            CostlyCases.Of(CostlyKind.Orchard, rows, new Random(rows)).Judged().BorderLength,
            0,
            4 * 4 * rows
        );

    [Fact]
    public void Zones_that_cross_into_hundreds_of_squares_have_their_exact_work()
    {
        var rows = Enumerable.Range(0, 15).Select(i => (Rectangle(-1, 4 * i + 1, 101, 4 * i + 3), 0.5));
        var columns = Enumerable.Range(0, 20).Select(i => (Rectangle(5 * i + 1, -1, 5 * i + 3, 61), 2.0));

        // The obstacle takes one whole square of half effort, and cuts into the squares above and below it.
        var problem = On(Field, Free(3)).Around(Rectangle(48, 26, 51, 34)).Zoned([.. rows, .. columns]);

        var work = problem.Judged().Regions.Sum(region => region.Work);

        Assert.Equal(2 * 2400 + 0.5 * 1800 + 1800 - (0.5 * 12 + 12), work, 1e-6);
    }

    [Fact]
    public void A_crowd_on_one_start_in_the_open_gets_a_plain_fan()
    {
        var answer = On(Field, [.. Free(200).Select(robot => robot with { Start = new(30, 20) })])
            .With(new() { Search = SearchLevel.Fast })
            .Solve();

        Assert.InRange(answer.BorderLength, 0, 200 * 60);
    }

    [Fact]
    public void A_plan_that_needs_too_many_edges_is_refused_with_the_remedy()
    {
        var maze = CostlyCases.Of(CostlyKind.WindingMaze, 180, new Random(1));
        var crowded = maze with { Robots = [.. Free(1500).Select(robot => robot with { Start = new(1, 1) })] };

        var refusal = Assert.Throws<InvalidProblemException>(() =>
            crowded.With(new() { Search = SearchLevel.Fast }).Solve()
        );

        Assert.Equal("PLAN_TOO_LARGE", refusal.Reason);
        Assert.Contains("hints", refusal.Message);
    }
}
