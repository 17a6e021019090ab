using FleetPartition.Core.Recovery;
using NetTopologySuite.Geometries;

namespace FleetPartition.Core.Tests.Recovery;

public class FallbackTests
{
    private readonly List<(Fallback Fallback, Exception? Cause)> heard = [];

    private IEnumerable<Fallback> Taken => heard.Select(each => each.Fallback);

    [Fact]
    public void Tests_run_with_unexpected_exceptions_fatal()
    {
        Assert.True(FallbackLog.IsStrict);
        Assert.Throws<InvalidCastException>(() =>
            Fallbacks.Attempts<int>(_ => throw new InvalidCastException(), FallbackLog.IsStrict)
        );
        Assert.Throws<InvalidCastException>(() => Fallbacks.Overlay(() => throw new InvalidCastException(), () => 1));
    }

    [Fact]
    public void In_production_an_unexpected_exception_is_reported_with_its_cause_and_retried()
    {
        var defect = new InvalidCastException();

        Assert.Equal(
            1,
            Watch(() => Fallbacks.Attempts(attempt => attempt == 0 ? throw defect : attempt, isStrict: false))
        );
        Assert.Equal([(Fallback.UnexpectedException, defect), (Fallback.NewAttempt, defect)], heard);
    }

    [Fact]
    public void When_every_attempt_fails_the_caller_gets_the_first_cause()
    {
        var failure = Assert.Throws<PartitionFailedException>(() =>
            Watch(() =>
                Fallbacks.Attempts<int>(
                    attempt => throw new PartitionFailedException($"cause {attempt}"),
                    isStrict: true
                )
            )
        );

        Assert.EndsWith("cause 0", failure.Message);
        Assert.Equal([Fallback.NewAttempt, Fallback.NewAttempt], Taken);
    }

    [Fact]
    public void A_cancelled_run_is_not_retried() =>
        Assert.Throws<OperationCanceledException>(() =>
            Fallbacks.Attempts<int>(_ => throw new OperationCanceledException(), isStrict: false)
        );

    [Fact]
    public void A_first_layout_is_sought_in_order_and_each_step_is_counted()
    {
        Assert.Equal("warm", Watch(() => Fallbacks.FirstLayout(() => "warm", () => "cold", _ => "plain")));
        Assert.Empty(heard);

        Assert.Equal(
            "plain",
            Watch(() => Fallbacks.FirstLayout(() => null, () => null, thinnest => thinnest < 0.005 ? "plain" : null))
        );
        Assert.Equal([Fallback.ColdStart, Fallback.PlainFlow, Fallback.PlainFlow], Taken);
    }

    [Fact]
    public void Overlays_trials_and_welds_are_counted()
    {
        Assert.Equal(
            2,
            Watch(() => Fallbacks.Overlay(() => throw new TopologyException("side location conflict"), () => 2))
        );
        Assert.Null(Watch(() => Fallbacks.Trial<string>(() => throw new PartitionFailedException("no room"))));
        var verdicts = new Queue<bool>([false, true]);
        Assert.True(Watch(() => Fallbacks.Verification(verdicts.Dequeue, passed => passed, () => true)));

        Assert.Equal([Fallback.SnappedOverlay, Fallback.DiscardedTrial, Fallback.WeldedRegions], Taken);
    }

    [Fact]
    public void An_ordinary_problem_needs_no_fallback()
    {
        Watch(() =>
            On(Field, At("a", 10, 10), At("b", 90, 10), At("c", 50, 50)).Around(Rectangle(40, 20, 60, 30)).Judged()
        );

        Assert.Empty(heard);
    }

    private T Watch<T>(Func<T> run) => FallbackLog.Watch((fallback, cause) => heard.Add((fallback, cause)), run);
}
