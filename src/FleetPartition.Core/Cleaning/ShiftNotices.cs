using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Cleaning;

/// <summary>Names what a request about robots that are under way has left out.</summary>
internal static class ShiftNotices
{
    public static IEnumerable<Notice> Of(Problem given, CleanProblem problem)
    {
        string[] unknown =
        [
            .. from robot in problem.Fleet
            where
                robot
                    is {
                        Home: not null,
                        IsStateGiven.EnduranceLeft: false,
                        Vehicle.Endurance: < double.PositiveInfinity
                    }
            where robot.InForce?.HasProgress != true
            select robot.Id,
        ];
        if (unknown.Length > 0)
            yield return Notice(
                "ENDURANCE_ASSUMED",
                $"Nothing tells what endurance {Robots(unknown)} have used away from home, so they were taken to have used none. "
                    + $"Give their endurance_left, or their progress.",
                unknown
            );

        string[] unreported =
        [
            .. from route in problem.Shift?.Routes ?? []
            where given.Progress.Count > 0 && !route.HasProgress && route.Route.Legs.Count > 0
            select route.RobotId,
        ];
        if (unreported.Length > 0)
            yield return Notice(
                "PROGRESS_ASSUMED",
                $"There is no progress for {Robots(unreported)}, so none of their routes in the plan in force counts as driven.",
                unreported
            );

        var hasMoved = given.PreviousPlan?.Regions.Any(region => region.Route?.Changed is not null) == true;
        if (hasMoved && problem.Shift is null)
            yield return Notice(
                "PROGRESS_NOT_GIVEN",
                $"The plan in force is part of a shift, and this request gives no progress. Only its regions were used, "
                    + $"so the ground that the shift has finished is planned again. Give progress, even of 0, to go on with it."
            );
    }
}
