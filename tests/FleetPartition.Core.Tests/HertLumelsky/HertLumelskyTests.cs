using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.HertLumelsky;
using FleetPartition.Core.Planning;

namespace FleetPartition.Core.Tests.HertLumelsky;

public class HertLumelskyTests
{
    /// <summary>The longest wall closes the list W, so w1 is (100, 0) and the sweep goes on by (100, 60).</summary>
    [Theory]
    [InlineData("Convex1", 10, 60, 0, 30, 3)]
    [InlineData("Convex21", 100, 30, 0, 0, 1)]
    [InlineData("Convex22", 100, 30, 80, 60, 1)]
    [InlineData("Convex22", 100, 30, 100, 30, 3)]
    public void ConvexDivide_takes_the_case_that_the_paper_names(
        string expected,
        double x1,
        double y1,
        double x2,
        double y2,
        double capacity
    )
    {
        var problem = On(Field, At("a", x1, y1), At("b", x2, y2, capacity)).By(Method.HertLumelsky);
        problem.Judged();
        Assert.Equal(Enum.Parse<PaperCases>(expected) | PaperCases.AreaComplete, CasesReached(problem));
    }

    [Fact]
    public void Every_case_of_the_paper_is_reached_on_the_way_to_a_right_answer()
    {
        var reached = PaperCases.None;
        for (var seed = 0; seed < 40; seed++)
        {
            var (name, _, _, problem) = Cases.Of(seed, Method.HertLumelsky);
            problem.Judged(name);
            reached |= CasesReached(problem);
        }

        Assert.All(Enum.GetValues<PaperCases>(), each =>
            Assert.True(reached.HasFlag(each), $"{each} was never reached")
        );
    }

    [Fact]
    public void A_convex_workspace_with_starts_on_its_boundary_gives_convex_regions()
    {
        var cases = Enumerable
            .Range(0, 2000)
            .Where(seed => seed % 5 == 0)
            .Select(seed => Cases.Of(seed, Method.HertLumelsky));
        foreach (
            var (name, _, _, problem) in cases.Where(each =>
                each
                    is {
                        Map: MapKind.Convex,
                        Placement: Placement.OnBoundary or Placement.OnVertices or Placement.Free
                    }
            )
        )
        {
            var regions = problem.Solve().Regions.Select(region => region.Shapes.ToGeometry()).ToArray();
            Assert.True(
                regions.Sum(region => region.ConvexHull().Area) < regions.Sum(region => region.Area) * (1 + 1e-8),
                name
            );
        }
    }

    [Fact]
    public void Each_piece_but_the_last_has_a_later_neighbour()
    {
        var rings = Cleaner.Clean(On(Maps.Maze(new Random(1), 8, 8), Free(1)), Token).Ground.Rings;
        var cells = Cells.ConvexDecomposition.Of(rings, [], 1e-4, 0, Token);
        var (order, next) = PieceOrder.OrderPieces(cells, default, Token);
        Assert.Equal(Enumerable.Range(0, cells.Length), order.Order());
        Assert.All(order.SkipLast(1), (piece, place) =>
            Assert.True(cells[piece].Neighbours.Contains(next[piece]) && Array.IndexOf(order, next[piece]) > place)
        );
    }

    [Fact]
    public void A_corridor_of_thousands_of_pieces_needs_no_deep_stack()
    {
        var zigzag = Enumerable.Range(0, 10_000).Select(i => new Position(i, i % 2)).ToArray();
        var corridor = new Shape
        {
            Shell = [.. zigzag, .. Enumerable.Reverse(zigzag).Select(point => point with { Y = point.Y + 0.5 })],
        };
        Partition? answer = null;
        var thread = new Thread(
            () =>
                answer = On(corridor, At("a", 0, 0.1), At("b", 0, 0.4), At("c", 1, 1.2))
                    .By(Method.HertLumelsky)
                    .Solve(),
            256 * 1024
        );
        thread.Start();
        thread.Join();
        Assert.InRange(answer!.WorstShareError, 0, 1e-9);
    }

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e-7)]
    [InlineData(1e-9)]
    [InlineData(1e-11)]
    [InlineData(1e-14)]
    public void Starts_a_hair_from_a_wall_a_corner_and_each_other_are_held(double hair) =>
        On(
                Outlined(0, 0, 100, 0, 100, 30, 50, 30, 50, 60, 0, 60),
                At("wall", 70, hair),
                At("corner", 50 - hair, 30 - hair),
                At("one", 20, 20),
                At("other", 20 + hair, 20)
            )
            .By(Method.HertLumelsky)
            .Judged();

    private static PaperCases CasesReached(Problem problem)
    {
        var clean = Cleaner.Clean(problem, Token);
        var plot = PlotBuilder.Build(
            clean,
            0,
            Allotment.Of(clean, Token)[0],
            new LocalFrame(clean.Ground.Bounds, clean.Surface),
            Token
        );
        HertLumelskyMethod.Divide(plot, 0, out var reached, Token);
        return reached;
    }
}
