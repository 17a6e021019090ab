namespace FleetPartition.Core.Tests.Properties;

/// <summary>Random shifts. A failure names its seed, which the Seeds program runs with "shifts 1 --first SEED".</summary>
public class ShiftPropertyTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    public void Every_replan_of_a_shift_keeps_every_promise(int firstSeed)
    {
        foreach (
            var shift in Enumerable
                .Range(firstSeed, 8)
                .Select(seed => new RandomShift(seed, problem => problem.Solve()))
        )
        {
            string[] faults = [.. shift.Faults()];
            Assert.True(faults.Length == 0, $"{shift.Name}: {string.Join("; ", faults)}");
        }
    }
}
