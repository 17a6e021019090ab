using FleetPartition.Formats.Fences;
using FleetPartition.Formats.Reading;
using FleetPartition.Formats.Writing;

namespace FleetPartition.Formats.GroundStation;

/// <summary>Turns routes into missions. An altitude of 0 is for vehicles that do not take off.</summary>
internal sealed class MissionMaker(Plan plan, GroundPlane plane, double altitude)
{
    /// <summary>Home, which ArduPilot stores as an item, and the take-off, the speed and the landing.</summary>
    private const int OtherItems = 4;

    /// <summary>In metres. A leg along a border has not left its region.</summary>
    private const double BorderWidth = 0.1;

    private bool Flies => altitude > 0;

    public List<VehiclePlan> AddTo(List<VehiclePlan> plans, List<Vehicle> vehicles)
    {
        var trips = vehicles.ConvertAll(TripsOf);
        var levels = Flies
            ? TransitLevels.Of(trips, 2 * plan.Options.FenceClearance, plan.Cancellation)
            : new int[trips.Count];
        var heights = Array.ConvertAll(levels, level => altitude + level * plan.Options.HeightStep);
        Note(
            "TRANSIT_HEIGHTS",
            i => levels[i] > 0,
            names =>
                $"The paths of {names} come near those of others, so they fly their transit at different "
                + $"heights, up to {heights.Max():G6} m. Where drones share a place to take off and land, send "
                + "them one at a time."
        );
        Note(
            "SORTIE_SPLIT",
            i => trips[i].Count > vehicles[i].Region.Sorties.Length,
            names =>
                $"Sorties of {names} have more than {plan.Options.MissionItems} items, so each was cut into "
                + "missions that go home in between. That takes longer than the plan says. Raise --mission-items "
                + "if the autopilot holds more."
        );
        Note(
            "MISSION_BEGINS_AWAY",
            i => trips[i].Count > 0 && vehicles[i].Region.Home is not null,
            names =>
                $"The first missions of {names} begin where they stand, which is not their home. An autopilot takes "
                + "the place where it is armed for its home, so an emergency return may lead there."
        );
        Note(
            "MISSION_ENDS_AWAY",
            i =>
                trips[i] is [.., { EndsAtHome: false }]
                && vehicles[i].Region.Legs[^1].Path[^1] != vehicles[i].Region.Home,
            names =>
                $"The last missions of {names} {(Flies ? "land" : "stop")} where their work ends. "
                + "To bring them home, plan with --route-end start."
        );

        var metres = plan.Metres;
        return
        [
            .. plans.Select(
                (fenced, i) =>
                {
                    var speed = (vehicles[i].Robot.Speed ?? plan.Problem.Options.Speed) * metres;
                    var missions = trips[i].ConvertAll(trip => ItemsOf(trip, heights[i], speed).ToArray());
                    return fenced with { Missions = missions, Speed = speed };
                }
            ),
        ];

        void Note(string code, Func<int, bool> applies, Func<string, string> message) =>
            plan.Note(code, plans.Where((_, i) => applies(i)).Select(each => each.RobotId), message);
    }

    private List<Trip> TripsOf(Vehicle vehicle)
    {
        var region = new Proximity(Figures.Union(vehicle.Region.Shapes, plane.FromMap).Offset(BorderWidth));
        return [.. vehicle.Region.Sorties.SelectMany(legs => Split(Trip.Of(legs, region, plane)))];

        List<Trip> Split(Trip trip) =>
            new TripSplitter(trip, vehicle.Fence.Fence, plan.Options.FenceClearance, plan.Cancellation).Split(
                plan.Options.MissionItems - OtherItems
            )
            ?? throw Refusal.CannotWrite(
                $"{Refusal.Quote(vehicle.Region.RobotId)} cannot get to some of its work and back within "
                    + $"{plan.Options.MissionItems} items. Raise --mission-items."
            );
    }

    private IEnumerable<MissionItem> ItemsOf(Trip trip, double transitHeight, double? speed)
    {
        if (Flies)
            yield return At(MavCommand.TakeOff, trip.Stops[0], HeightOf(trip.Stops[1]));
        if (speed is { } given)
            yield return MissionItem.Speed(given);
        foreach (var stop in transitHeight > altitude ? trip.WithChangesOfHeight : trip.Stops.Skip(1))
            yield return At(MavCommand.Waypoint, stop, HeightOf(stop));

        // A drone that is told to return climbs to a height of its own first, which may be another's.
        if (Flies)
            yield return At(MavCommand.Land, trip.Stops[^1], 0);
        else if (trip.EndsAtHome)
            yield return MissionItem.ReturnToLaunch;

        double HeightOf(Stop stop) => stop.IsTransit ? transitHeight : altitude;
    }

    private MissionItem At(MavCommand command, Stop stop, double height) =>
        MissionItem.At(command, plane.ToDegrees(stop.Point), height);
}
