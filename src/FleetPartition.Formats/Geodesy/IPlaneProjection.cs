namespace FleetPartition.Formats.Geodesy;

/// <summary>A projection within one datum, in metres east and north, with no false origin.</summary>
internal interface IPlaneProjection
{
    Position FromDegrees(Position degrees);

    Position ToDegrees(Position point);
}
