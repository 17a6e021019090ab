namespace FleetPartition.Service.Tests.Support;

/// <summary>Map files to upload.</summary>
internal static class Maps
{
    /// <summary>137 by 111 m, round a pond.</summary>
    public const string Meadow =
        "SRID=4326;POLYGON((5 52,5.002 52,5.002 52.001,5 52.001),"
        + "(5.0007 52.0003,5.0013 52.0003,5.0013 52.0007,5.0007 52.0007))";

    public static string Field(string firstRobot = "a", string firstStart = "5,5") =>
        $$$"""
            {"type": "FeatureCollection", "frame": "planar", "features": [
              {"type": "Feature", "properties": {}, "geometry": {"type": "Polygon", "coordinates": [[[0,0],[90,0],[90,60],[0,60],[0,0]]]}},
              {"type": "Feature", "properties": {"id": "{{{firstRobot}}}", "capacity": 2}, "geometry": {"type": "Point", "coordinates": [{{{firstStart}}}]}},
              {"type": "Feature", "properties": {"id": "b"}, "geometry": {"type": "Point", "coordinates": [80,10]}}]}
            """;

    public static Task<HttpResponseMessage> PostAsync(this HttpClient http, string path, string body) =>
        http.PostAsync(path, new StringContent(body));
}
