namespace EdgeRig.Analysis.Dampers;

/// <summary>Models 1a, 1b, 1c, 2 and 3 of Siew, Hill and Holmes (2002), and our own solver.</summary>
public enum DamperModel { TwoLand, OneLand, FullWidth, ZhangRoberts, Tan, Film }

/// <summary>A pi-film sets negative gauge pressure to zero after the solve.</summary>
public enum Cavitation { None, PiFilm }

/// <summary>The names by which files and commands know the models, and what each model takes into account.</summary>
public static class DamperModels
{
    private static readonly string[] Names = ["two-land", "one-land", "full-width", "zhang-roberts", "tan", "film"];

    public static IReadOnlyList<DamperModel> All { get; } = Enum.GetValues<DamperModel>();

    public static string Name(this DamperModel model) => Names[(int)model];

    public static string Name(this Cavitation cavitation) => cavitation == Cavitation.PiFilm ? "pi-film" : "none";

    public static bool UsesFeed(this DamperModel model) => model is DamperModel.ZhangRoberts or DamperModel.Film;

    public static bool Allows(this DamperModel model, Cavitation cavitation) =>
        cavitation == Cavitation.None || model is not (DamperModel.ZhangRoberts or DamperModel.Tan);
}
