namespace FleetPartition.Core.Tests.Properties;

public class RaggedInputTests
{
    /// <summary>
    /// Shapes on a coarse grid overlap, abut and touch in every way, and the noise then opens or closes each contact by
    /// a hair.
    /// </summary>
    [Theory]
    [InlineData(0)]
    [InlineData(1e-13)]
    [InlineData(1e-10)]
    [InlineData(1e-6)]
    public void Obstacles_that_nearly_touch_leave_the_area_that_they_would_if_they_touched(double noise)
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            var (sin, cos) = Math.SinCos(seed % 3);
            var shift = seed % 2 * 5e6;
            Shape[] obstacles =
            [
                .. Enumerable.Range(0, 8).Select(_ => OnGrid(random)).Where(shape => shape.ToPolygon().Area > 0),
            ];
            Robot[] robots =
            [
                .. Free(4).Select(robot => robot with { Start = Move(new(10 * random.Next(11), 10 * random.Next(7))) }),
            ];
            var problem = On(Field.Map(Move), robots).Around([.. obstacles.Select(obstacle => obstacle.Map(Move))]);
            var answer = problem.With(new() { Method = Method.HertLumelsky, StartTolerance = 100 }).Solve();
            Assert.Equal(
                Field.ToPolygon().Difference(obstacles.ToGeometry().Union()).Area,
                answer.Regions.Sum(region => region.Shapes.ToGeometry().Area),
                1e-3
            );

            Position Move(Position point) =>
                new(
                    shift + point.X * cos - point.Y * sin + noise * random.NextDouble(),
                    shift + point.X * sin + point.Y * cos + noise * random.NextDouble()
                );
        }
    }

    private static Shape OnGrid(Random random)
    {
        var x = 10 * random.Next(11);
        var y = 10 * random.Next(7);
        return random.Next(2) == 0
            ? Rectangle(x, y, x + 10 * random.Next(1, 4), y + 10 * random.Next(1, 4))
            : Outlined(x, y, x + Step(), y + Step(), x + Step(), y + Step());

        int Step() => 10 * random.Next(-3, 4);
    }
}
