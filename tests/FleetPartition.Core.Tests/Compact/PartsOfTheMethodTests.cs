using FleetPartition.Core.Compact.Algebra;
using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Compact.Searching;
using FleetPartition.Core.Compact.Seeding;
using FleetPartition.Core.Dividing;
using FleetPartition.Core.Geometry;
using static FleetPartition.Core.Tests.Build;

namespace FleetPartition.Core.Tests.Compact;

public class PartsOfTheMethodTests
{
    private static readonly Vec[][] Yard =
    [
        [new(0, 0), new(1, 0), new(1, 1), new(0, 1)],
        [new(0.4, 0.3), new(0.4, 0.7), new(0.6, 0.7), new(0.6, 0.3)],
    ];

    [Fact]
    public void Sparse_systems_are_solved_with_constraints_too()
    {
        var system = new SparseSystem();
        for (var seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            var size = random.Next(1, 120);
            double[] solution = [.. Enumerable.Range(0, size).Select(_ => random.NextDouble())];
            var right = new double[size];
            void Add(int row, int column, double value)
            {
                system.Add(row, column, value);
                right[row] += value * solution[column];
                right[column] += row == column ? 0 : value * solution[row];
            }

            system.Reset(size);
            for (var i = 0; i < size; i++)
                Add(i, i, i % 7 == 0 ? -30 : 30);
            for (var i = 0; i < 3 * size; i++)
                Add(random.Next(size), random.Next(size), random.NextDouble() - 0.5);
            system.Factorise(Token);
            Assert.True(system.Solve(right));
            Assert.All(solution.Zip(right), pair => Assert.Equal(pair.First, pair.Second, 1e-10));
        }
    }

    [Fact]
    public void The_flow_alone_gives_connected_regions_with_nearly_exact_shares()
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            var shared = new Vec(0.2, random.NextDouble());
            Site[] sites =
            [
                new(shared, 0.1),
                new(shared, 0.2),
                new(new Vec(0.7, random.NextDouble()), 0.3),
                new(new Vec(1, 1), 0.25),
                new(null, 0.15),
            ];
            var subproblem = SubproblemBuilder.Build(
                new Plot
                {
                    Rings = Yard,
                    Sites = sites,
                    Density = Density.Uniform,
                    Resolution = 1e-16,
                },
                Token
            );
            var budget = new SearchBudget(double.PositiveInfinity, Token);
            var layout = FlowSeed.Divide(
                new SeedMesh(subproblem, 300, budget),
                new FlowCutoffs(1e-6, 0, int.MaxValue),
                0.5,
                new SeededRandom((ulong)seed),
                budget
            );
            foreach (var (rings, claim) in layout!.ToRings().Zip(subproblem.Claims))
            {
                double[] areas = [.. rings.Select(ring => RingMath.SignedArea(ring))];
                Assert.Single(areas, area => area > 0);
                Assert.Equal(claim.Work, areas.Sum(), 2e-3);
            }
        }
    }

    [Fact]
    public void A_zone_counts_by_the_part_of_it_inside_a_ring()
    {
        var density = new Density([1], [(Yard, 3)]);
        Assert.Equal(
            0.5 * 2 + 2 * (0.5 - 0.1 * 0.4),
            density.Ring([new(0.5, -0.5), new(1, -0.5), new(1, 1.5), new(0.5, 1.5)]),
            1e-14
        );
        Assert.Equal(0.02 * 0.02 / 2, density.Triangle(new(0.5, 0.5), new(0.52, 0.5), new(0.5, 0.52)), 1e-14);
    }

    [Fact]
    public void Trials_give_the_same_results_in_whatever_order_they_finish()
    {
        double[] Run(int slow) => new Trials(1, new SeededRandom(1), null, Token).Run(4, (i, random, _) =>
            {
                Thread.Sleep(i == slow ? 20 : 0);
                return random.Fraction();
            });
        Assert.Equal(Run(0), Run(3));
    }

    [Fact]
    public void Patience_runs_out_after_both_enough_cuts_and_enough_work_with_no_gain()
    {
        var patience = new Patience(robots: 4, spentAtFirst: 0);
        for (var cut = 0; cut < 20; cut++)
            patience.RecordCut(saving: 0.001, spent: 100 * cut);
        Assert.False(patience.HasRunOut);
        patience.RecordCut(saving: 0, spent: 50_000);
        Assert.True(patience.HasRunOut);

        patience.RecordCut(saving: 0.1, spent: 50_000);
        for (var cut = 0; cut < 5; cut++)
            patience.RecordCut(saving: 0, spent: 100_000);
        Assert.False(patience.HasRunOut);
        patience.RecordCut(saving: 0, spent: 100_000);
        Assert.True(patience.HasRunOut);
    }
}
