using FleetPartition.Core.Motion;
using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Cleaning;

/// <summary>Checks a robot's figures for routes, and fills in the fleet's.</summary>
internal static class Vehicles
{
    /// <summary>Within these bounds, no product or quotient of the figures overflows.</summary>
    private const double Smallest = 1e-30;

    private const double Largest = 1e15;

    public static bool AreNeeded(PartitionOptions options) => options.Routes || options.Balance == Balance.Time;

    /// <exception cref="InvalidProblemException">The robot has no swath, or a figure that cannot be used.</exception>
    public static Vehicle Of(Robot robot, int index, PartitionOptions fleet)
    {
        double Value(MachineFigure figure) => Checked(figure, robot, index, fleet);
        return new Vehicle(
            fleet.RobotWidth,
            Value(MachineFigure.Swath),
            Value(MachineFigure.Speed),
            Value(MachineFigure.TurnTime),
            Value(MachineFigure.Endurance),
            Value(MachineFigure.ServiceTime)
        )
        {
            EnduranceLeft = Math.Min(Value(MachineFigure.EnduranceLeft), Value(MachineFigure.Endurance)),
            ReadyIn = Value(MachineFigure.ReadyIn),
        };
    }

    private static double Checked(MachineFigure figure, Robot robot, int index, PartitionOptions fleet)
    {
        var (name, own) = (figure.Name, figure.Of(robot));
        if ((own ?? figure.Of(fleet)) is not { } value)
            return figure.Default
                ?? throw Refusal(
                    $"MISSING_{name.ToUpperInvariant()}",
                    $"robots[{index}].{name}",
                    $"Robot {Quoted(robot.Id)} has no {name}, which routes need. Give it one, or give the fleet one.",
                    robot.Id
                );
        if (value >= (figure.MayBeZero ? 0 : Smallest) && value <= Largest)
            return value;

        var field = own is null ? $"options.{name}" : $"robots[{index}].{name}";
        var whose = own is null ? "the fleet" : $"robot {Quoted(robot.Id)}";
        var range = figure.MayBeZero ? "0 or more" : "above 0";
        var robotId = own is null ? null : robot.Id;
        throw double.IsNaN(value)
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
                $"The {name} of {whose} is {value}. It must be {range}, and at most {Largest}.",
                robotId
            );
    }
}
