namespace SozMap.Formats.Reading;

/// <summary>What tells a language's notes from garbled ones. It decides their encoding, never their meaning.</summary>
/// <param name="Name">In English.</param>
/// <param name="CodePage">That Windows uses for it.</param>
/// <param name="Letters">Those beyond ASCII, in lower case. None for scripts of two bytes a character.</param>
/// <param name="Stems">Of words that are common in an epilepsy unit's notes, parted by spaces.</param>
internal sealed record NoteLanguage(string Name, int CodePage, string Letters, string Stems)
{
    /// <summary>The earlier one wins a tie.</summary>
    public static readonly NoteLanguage[] All =
    [
        new("French", 1252, "àâçéèêëîïôùûœ", "crise début réveil sommeil yeux fermé"),
        new("German", 1252, "äöüß", "anfall augen schlaf"),
        new("Spanish", 1252, "áéíñóúüº", "crisis sueño ojos despierto"),
        new("Portuguese", 1252, "àáâãçéêíóôõú", "início olhos acordado"),
        new("Italian", 1252, "àèéìòù", "crisi occhi sonno"),
        new("Dutch", 1252, "éèëïö", "aanval ogen slaap"),
        new("Nordic", 1252, "åäæéöø", "anfald kohtau silmät sömn søvn"),
        new("Polish", 1250, "ąćęłńóśźż", "napad począt koniec oczy pacjent"),
        new("Czech", 1250, "áäčďéěíĺľňóôřšťúůýž", "záchvat začát začiat konec oči spán"),
        new("Hungarian", 1250, "áéíóöőúüű", "roham kezdet vége alvás"),
        new("Croatian", 1250, "čćđšž", "napad počet začet oči"),
        new("Romanian", 1250, "ăâîşţ", "criză început sfârşit ochi"),
        new("Turkish", 1254, "âçğıİîöşûü", "nöbet başla bitiş göz uyku hasta"),
        new(
            "Cyrillic",
            1251,
            "абвгдеёжзийклмнопрстуфхцчшщъыьэюяєіїґ",
            "приступ припад напад начал почат конец глаз сон судор стим пациент проб"
        ),
        new("Greek", 1253, "αβγδεζηθικλμνξοπρςστυφχψωάέήίόύώϊϋ", "κρίσ κρισ έναρξ τέλος μάτια ύπν"),
        new("Japanese", 932, "", "発作 開始 終了 起始 開眼 閉眼 睡眠 覚醒 刺激 安静 体動 記録 前兆 痙攣 左 右"),
        new("Chinese", 936, "", "发作 开始 结束 起始 睁眼 闭眼 睡 清醒 刺激 癫痫 抽搐 先兆 患者 记录 电 左 右"),
        new("Traditional Chinese", 950, "", "發作 開始 結束 起始 睜眼 閉眼 睡 清醒 刺激 癲癇 抽搐 先兆 病人 電 左 右"),
        new("Korean", 949, "", "발작 시작 종료 경련 수면 각성 자극 환자 전조 눈"),
    ];

    public string[] Words { get; } = Stems.Split(' ');

    public bool IsLatin => CodePage is not (1251 or 1253);
}
