using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Compact.Relaxing;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Tests.Compact;

public class RelaxationTests
{
    private const double Nudge = 1e-6;

    [Theory]
    [InlineData(0.55)]
    [InlineData(0.42)]
    public void The_Newton_steps_forces_are_minus_the_gradient_of_the_cost(double bendX)
    {
        var square = DrawnLayout.Halves(bendX);
        var newton = new NewtonStep(square.Borders, square.Measurements);
        Assert.True(newton.Plan(shape: true, square.Budget));
        Assert.True(square.Measurements.Necks.IsEmpty);
        var bend = square.VertexAt(bendX, 0.5);
        var slider = square.VertexAt(0.5, 0);

        foreach (
            var (vertex, direction) in new[] { (bend, new Vec(1, 0)), (bend, new Vec(0, 1)), (slider, new Vec(1, 0)) }
        )
            Assert.Equal(
                -Derivative(square, vertex, direction, () => square.Measurements.BorderCost),
                newton.ForceOn(vertex).Dot(direction),
                1e-8
            );
    }

    [Fact]
    public void The_swept_loads_are_the_gradient_of_the_work()
    {
        var square = DrawnLayout.Halves(0.6);
        var bend = square.VertexAt(0.6, 0.5);
        var gained = default(Vec);
        foreach (var edge in square.Measurements.Edges)
            gained +=
                -edge.Direction.Left
                * (edge.From == bend ? edge.SweptAtFrom : edge.SweptAtTo)
                * (edge.Left == 0 ? 1 : -1);

        Assert.Equal(-Derivative(square, bend, new(1, 0), () => square.Measurements.Shortfalls[0]), gained.X, 1e-8);
    }

    [Theory]
    [InlineData(0.02)]
    [InlineData(0.09)]
    [InlineData(0.15)]
    [InlineData(0.25)]
    public void A_necks_force_is_minus_the_derivative_of_its_energy(double gap)
    {
        static Neck At(double gap)
        {
            var neck = new Neck { Gap = gap };
            neck.SetForces(preferredGap: 0.3, width: 0.1, extent: 0.2);
            return neck;
        }

        var slope = (At(gap + Nudge).Energy - At(gap - Nudge).Energy) / (2 * Nudge);

        Assert.Equal(1, -slope / At(gap).Force, 1e-6);
    }

    [Fact]
    public void A_relaxer_goes_on_from_its_borders_to_new_shares()
    {
        var square = DrawnLayout.Halves(0.6);
        var relaxer = new Relaxer(square.Subproblem, square.Layout, square.Budget);

        foreach (var west in new[] { 0.5, 0.6, 0.35 })
        {
            relaxer.SetShares([west, 1 - west]);
            Assert.True(relaxer.Shape(12));
            var result = relaxer.Finish()!;

            var ring = Assert.Single(result.Layout.ToRings()[0]);
            Assert.Equal(west, RingMath.SignedArea(ring), 1e-10);
            Assert.Contains(new Vec(0, 1), ring);
            Assert.InRange(result.Cost, 1, 1.03);
        }
    }

    [Fact]
    public void A_developer_sees_every_stage_and_gets_the_same_answer()
    {
        var problem = On(Field, At("a", 10, 10), At("b", 90, 10), At("c", 50, 50));
        List<string> stages = [];

        var traced = StageTrace.Watch((stage, _) => stages.Add(stage), problem.Solve);

        Assert.Equal(["mesh", "seed", "straighten", "step"], stages.Distinct().Take(4));
        Assert.Equal(problem.Solve().Bytes(), traced.Bytes());
    }

    private static double Derivative(DrawnLayout square, int vertex, Vec direction, Func<double> measure)
    {
        var place = square.Borders.Mesh.Point(vertex);
        double At(double offset)
        {
            Assert.True(square.Borders.TryMove(vertex, place + direction * offset, 0));
            square.Measurements.Update(square.Budget);
            return measure();
        }

        var slope = (At(Nudge) - At(-Nudge)) / (2 * Nudge);
        At(0);
        return slope;
    }
}
