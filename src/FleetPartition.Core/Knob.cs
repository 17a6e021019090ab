namespace FleetPartition.Core;
internal static class Knob
{
    private static readonly string[] All = (Environment.GetEnvironmentVariable("KNOBS") ?? "").Split(',');
    public static bool On(string name) => All.Contains(name);
    public static double Value(string name, double usual) => All.FirstOrDefault(k => k.StartsWith(name + "=", StringComparison.Ordinal)) is { } k ? double.Parse(k[(name.Length + 1)..], System.Globalization.CultureInfo.InvariantCulture) : usual;
}
internal static class K {
public static readonly bool nopair = Knob.On("nopair");
public static readonly bool noapex = Knob.On("noapex");
public static readonly bool nomid = Knob.On("nomid");
public static readonly bool noboth = Knob.On("noboth");
public static readonly bool noback = Knob.On("noback");
public static readonly bool notrim = Knob.On("notrim");
public static readonly bool nomean = Knob.On("nomean");
public static readonly bool nomove = Knob.On("nomove");
public static readonly bool nofoot = Knob.On("nofoot");
public static readonly bool nospur = Knob.On("nospur");
public static readonly bool nolong = Knob.On("nolong");
public static readonly bool oneprice = Knob.On("oneprice");
public static readonly bool noadapt = Knob.On("noadapt");
}
