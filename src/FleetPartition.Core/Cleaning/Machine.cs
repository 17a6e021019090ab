using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Cleaning;

/// <summary>A robot's figures for routes, with the fleet's filled in. An endurance without limit is infinite.</summary>
internal sealed record Machine(
    double Swath,
    double Speed,
    double TurnTime,
    double Endurance = double.PositiveInfinity,
    double ServiceTime = 0
)
{
    /// <summary>Within these bounds, no product or quotient of the figures overflows.</summary>
    private const double Smallest = 1e-30;

    private const double Largest = 1e15;

    public static bool IsNeeded(PartitionOptions options) => options.Routes || options.Balance == Balance.Time;

    /// <exception cref="InvalidProblemException">The robot has no swath, or a figure that cannot be used.</exception>
    public static Machine Of(Robot robot, int index, PartitionOptions fleet)
    {
        double? Figure(string name, double? own, double? ofFleet, double least)
        {
            var figure = own ?? ofFleet;
            if (figure is null || (figure >= least && figure <= Largest))
                return figure;
            var field = own is null ? $"options.{name}" : $"robots[{index}].{name}";
            var whose = own is null ? "the fleet" : $"robot {Quoted(robot.Id)}";
            var range = least > 0 ? "above 0" : "0 or more";
            var robotId = own is null ? null : robot.Id;
            throw double.IsNaN(figure.Value)
                ? Refusal(
                    "INVALID_MACHINE",
                    field,
                    $"The {name} of {whose} is not a plain number. "
                        + $"Give lengths in metres or the map's unit, and times in seconds.",
                    robotId
                )
                : Refusal(
                    "INVALID_MACHINE",
                    field,
                    $"The {name} of {whose} is {figure}. It must be {range}, and at most {Largest}.",
                    robotId
                );
        }

        return new(
            Figure("swath", robot.Swath, fleet.Swath, Smallest)
                ?? throw Refusal(
                    "MISSING_SWATH",
                    $"robots[{index}].swath",
                    $"Robot {Quoted(robot.Id)} has no swath, which routes need. Give it one, or give the fleet one.",
                    robot.Id
                ),
            Figure("speed", robot.Speed, fleet.Speed, Smallest) ?? 1,
            Figure("turn_time", robot.TurnTime, fleet.TurnTime, 0) ?? 0,
            Figure("endurance", robot.Endurance, fleet.Endurance, Smallest) ?? double.PositiveInfinity,
            Figure("service_time", robot.ServiceTime, fleet.ServiceTime, 0) ?? 0
        );
    }
}
