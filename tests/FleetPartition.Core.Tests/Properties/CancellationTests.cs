namespace FleetPartition.Core.Tests.Properties;

public class CancellationTests
{
    /// <summary>Far longer than any of these runs takes, so that only one that never ends fails the test.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    [Fact]
    public async Task A_run_that_is_cancelled_at_any_moment_ends_with_no_other_error()
    {
        var cancelled = 0;
        for (var seed = 0; seed < 90; seed++)
        {
            var random = new Random(seed);
            var (name, _, _, problem) = seed % 3 == 0 ? Floors.Of(seed) : Missions.Mixed(seed);
            problem = problem.With(
                problem.Options with
                {
                    Balance = (Balance)random.Next(2),
                    Search = (SearchLevel)random.Next(3),
                }
            );

            // Some are re-plans of a shift from which a robot has dropped out.
            if (seed % 6 == 0)
            {
                var controller = new Controller(
                    problem,
                    problem.With(problem.Options with { Balance = Balance.Work, Search = SearchLevel.Fast }).Solve()
                );
                controller.Drive(controller.TimeLeft / 3);
                problem = controller.Next(problem.Robots.Skip(problem.Robots.Count > 1 ? 1 : 0));
            }

            // The moments lie between 0.1 and 200 ms, so that short stages are met as well as long ones.
            var moment = TimeSpan.FromMilliseconds(0.1 * Math.Pow(2000, random.NextDouble()));
            using var caller = new CancellationTokenSource();
            var run = Task.Factory.StartNew(
                () => Partitioner.Partition(problem, null, caller.Token),
                Token,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
            Thread.Sleep(moment);
            await caller.CancelAsync();

            var failure = await Record.ExceptionAsync(() => run.WaitAsync(Patience, Token));
            Assert.True(failure is null or OperationCanceledException or InvalidProblemException, $"{name}: {failure}");
            cancelled += failure is OperationCanceledException ? 1 : 0;
        }

        Assert.InRange(cancelled, 10, 90);
    }
}
