using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Tests.Compact;

public class SweepAngleTests
{
    [Fact]
    public void A_convex_field_with_free_robots_is_cut_into_exact_strips()
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            var angle = 360 * random.NextDouble() - 180;
            Robot[] fleet =
            [
                .. Free(random.Next(2, 12)).Select(robot => robot with { Capacity = 1 + 3 * random.NextDouble() }),
            ];

            var answer = On(Maps.Of(MapKind.Convex, random), fleet).With(new() { SweepAngle = angle }).Judged();

            Assert.Equal(1, AlignedPart(answer, angle, withinDegrees: 1e-6), 1e-12);
        }
    }

    [Fact]
    public void Strips_hold_their_starts_where_the_starts_allow()
    {
        var answer = On(Field, At("a", 90, 50), At("b", 10, 10), At("c", 50, 30))
            .With(new() { SweepAngle = 0 })
            .Judged();

        Assert.Equal(1, AlignedPart(answer, 0, withinDegrees: 1e-6), 1e-12);
    }

    [Fact]
    public void Where_starts_and_obstacles_forbid_strips_most_of_the_border_still_follows_the_angle()
    {
        var problem = On(Field, At("a", 10, 10), At("b", 90, 10), At("c", 10, 50), At("d", 90, 50))
            .Around(Rectangle(45, 20, 55, 45));

        Assert.InRange(AlignedPart(problem.With(new() { SweepAngle = 10 }).Judged(), 10, withinDegrees: 1), 0.6, 1);
    }

    [Fact]
    public void Hert_Lumelsky_says_that_its_borders_do_not_follow_the_angle() =>
        On(Field, Free(3))
            .With(new() { SweepAngle = 10, Method = Method.HertLumelsky })
            .Judged()
            .Notice("BORDERS_NOT_ALIGNED");

    [Theory]
    [InlineData(0.003)]
    [InlineData(0.4)]
    [InlineData(2)]
    public void The_gradient_of_a_borders_cost_is_right_in_any_direction(double angle)
    {
        const double Nudge = 1e-7;
        var cost = new LayoutCost(1, isReplan: false, new(new Vec(1, 0)));
        var direction = new Vec(Math.Cos(angle), Math.Sin(angle));

        foreach (var axis in new[] { new Vec(1, 0), new Vec(0, 1) })
        {
            var slope =
                (cost.OfEdge(default, direction + axis * Nudge) - cost.OfEdge(default, direction - axis * Nudge))
                / (2 * Nudge);
            Assert.Equal(slope, cost.OfDirection(direction).Gradient.Dot(axis), 1e-6);
        }
    }

    private static double AlignedPart(Partition answer, double angle, double withinDegrees)
    {
        var edges = answer
            .Regions.SelectMany(region => region.Shapes[0].Rings())
            .SelectMany(ring => ring.Select((from, i) => (From: from, To: ring[(i + 1) % ring.Count])))
            .ToHashSet();
        var borders = edges
            .Where(edge => edges.Contains((edge.To, edge.From)))
            .Select(edge => new Vec(edge.To.X - edge.From.X, edge.To.Y - edge.From.Y))
            .ToArray();
        bool IsAligned(Vec border) =>
            Math.Abs(Math.IEEERemainder(double.RadiansToDegrees(Math.Atan2(border.Y, border.X)) - angle, 180))
            <= withinDegrees;
        return borders.Where(IsAligned).Sum(border => border.Length) / borders.Sum(border => border.Length);
    }
}
