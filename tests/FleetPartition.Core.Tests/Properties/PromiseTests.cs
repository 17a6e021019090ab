namespace FleetPartition.Core.Tests.Properties;

/// <summary>A failure names its seed. FleetPartition.Seeds writes that seed out as a case file.</summary>
public class PromiseTests
{
    [Theory]
    [InlineData(Method.HertLumelsky, Extras.None, 800)]
    [InlineData(Method.HertLumelsky, Extras.Parts | Extras.Margin, 80)]
    [InlineData(Method.Compact, Extras.None, 160)]
    [InlineData(Method.Compact, Extras.Zones, 80)]
    [InlineData(Method.Compact, Extras.Parts | Extras.Zones, 40)]
    [InlineData(Method.Compact, Extras.Hints, 40)]
    [InlineData(Method.Compact, Extras.Width | Extras.Margin, 40)]
    public void Every_answer_keeps_every_promise(Method method, Extras extras, int seeds)
    {
        for (var seed = 0; seed < seeds; seed++)
        {
            var (name, _, _, problem) = Cases.Of(seed, method, extras);
            problem
                .With(problem.Options with { Search = seed % 3 == 0 ? SearchLevel.Balanced : SearchLevel.Fast })
                .Judged(name);
        }
    }

    [Theory]
    [InlineData(Method.Compact)]
    [InlineData(Method.HertLumelsky)]
    public void Vertices_come_back_bit_for_bit_and_so_does_the_whole_answer(Method method)
    {
        for (var seed = 1000; seed < 1040; seed += 3)
        {
            var problem = Cases.Of(seed, method).Problem;
            var answer = problem.Solve();
            Assert.Subset(
                answer.Vertices().ToHashSet(),
                problem.Workspace.Areas[0].Rings().SelectMany(ring => ring).ToHashSet()
            );
            Assert.Equal(answer.Bytes(), problem.Solve().Bytes());
        }
    }

    [Theory]
    [InlineData(Method.Compact)]
    [InlineData(Method.HertLumelsky)]
    public void Progress_rises_from_0_to_1_and_cancellation_stops_the_work(Method method)
    {
        var problem = On([Field, Rectangle(200, 0, 300, 70)], Free(6)).By(method);
        List<double> reports = [];
        Partitioner.Partition(problem, new Listener(reports.Add), Token);
        Assert.Equal([0, .. reports.Where(report => report is > 0 and < 1).Distinct().Order(), 1], reports);

        using var stop = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Partitioner.Partition(
                problem,
                new Listener(report =>
                {
                    if (report > 0)
                        stop.Cancel();
                }),
                stop.Token
            )
        );
        Assert.ThrowsAny<OperationCanceledException>(() => Partitioner.Validate(problem, stop.Token));
    }

    private sealed class Listener(Action<double> hear) : IProgress<double>
    {
        public void Report(double value) => hear(value);
    }
}
