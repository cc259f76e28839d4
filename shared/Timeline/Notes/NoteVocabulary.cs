using SozMap.Contracts.Anatomy;
using SozMap.Contracts.Ictal;

namespace SozMap.Timeline;

/// <summary>What a word does in a note.</summary>
internal enum WordRole
{
    Unknown,
    Seizure,

    /// <summary>A noun for a beginning. Beside a contact's name it needs no word for a seizure.</summary>
    Onset,
    Start,
    End,
    Electrographic,
    Clinical,

    /// <summary>Before a word for a seizure, it says that there is none now.</summary>
    Denial,

    /// <summary>Makes a seizure a mere topic, as in "seizure pads".</summary>
    Topic,

    /// <summary>Something else that has an onset, such as sleep or a trial.</summary>
    OtherEvent,
    Doubt,

    /// <summary>Describes a seizure or its place.</summary>
    Description,

    /// <summary>Anything may follow it, as in "seizure with ...".</summary>
    Preposition,
    Filler,
    TimeUnit,
    Number,
    Contact,

    /// <summary>An abbreviation or a site's phrase that marks an onset with no other word.</summary>
    WholeOnset,
    WholeEnd,

    /// <summary>A site's phrase for notes that mark nothing.</summary>
    Ignored,
}

/// <param name="Role">What it does.</param>
/// <param name="Text">In our own spelling, and so safe to quote; empty for anything that we don't list.</param>
/// <remarks>A class, since lists of a struct would be compiled at every start.</remarks>
internal sealed record NoteWord(WordRole Role, string Text = "")
{
    public static NoteWord Unknown { get; } = new(WordRole.Unknown);
}

/// <summary>
/// The words that we know. Within a role the lines go from English to western, then eastern Europe, then Asia.
/// Each form is listed, because a stem would match surnames. No native speaker has checked the lists.
/// </summary>
internal static class NoteVocabulary
{
    private static readonly Dictionary<WordRole, string> Lists = new()
    {
        [WordRole.Seizure] = """
            sz szs szr szrs seiz seizure seizures siezure seziure
            seizue seizing ictal ictus gtc gtcs fbtc fbtcs convulsion
            crise crises crisi crisis ictale convulsión anfall
            anfalls anfalles anfallet anfald aanval kohtaus kohtauksen
            napad napadu záchvat záchvatu приступ приступа припадок припадка напад нападу roham nöbet nöbeti nöbetin
            发作 發作 発作 발작
            """,
        [WordRole.Onset] = """
            onset début beginn inizio esordio inicio comienzo alku
            początek začátek počátek začiatok начало початок kezdete başlangıç başlangıcı 起始
            """,
        [WordRole.Start] = """
            start starts started starting begin begins began beginning
            débute commence beginnt anfang inizia inicia empieza begint börjar början starter alkaa alkoi
            zaczyna začíná начался начинается başladı başlıyor başlama 开始 開始 始まり 出現 시작
            """,
        [WordRole.End] = """
            end ends ended ending offset off stop stops stopped over terminates termination finished resolved
            fin ende endet einde fine termine fim término slut slutt loppu loppui loppuu päättyy päättyi
            koniec konec ukončení конец окончание закончился кінець vége sonu bitti bitiş bitişi sonlandı
            结束 結束 终止 停止 終了 終わり 終息 종료 끝
            """,
        [WordRole.Electrographic] = """
            eeg ieeg ecog seeg electrographic electrographical electrical electric egraphic
            électrique elektrographisch elettrica eléctrica elektrograficzny ээг elektrografik 脑电 脳波
            """,
        [WordRole.Clinical] = """
            clinical clin clinique klinisch klinischer clinica clinico kliininen kliinisen
            kliniczny klinicznego klinický klinického клинический клиническое клинического klinik 临床 臨床
            """,
        [WordRole.Denial] = """
            no not non none without never false denies post
            pre inter peri after before last previous prior since between
            w/o h/o s/p
            pas sans aucune faux fausse après avant kein keine keinen nicht ohne nach vor geen niet zonder
            nessuna senza dopo falsa falso sin ninguna tras sem não ingen inget inte ei ilman
            nie brak bez przed po žádný není нет не без после перед yok değil yalancı
            无 無 未 没有 非 不是 なし ない 없음
            """,
        [WordRole.Topic] = """
            zone free psychogenic pnes nonepileptic pseudo pseudoseizure medication medications meds history hx
            precaution precautions threshold detector detection detections test alarm ruled processed probability
            pad pads protocol montage diary log education risk
            watch monitoring frequency count burden about discussed waiting
            détection psychogène psychogen psychogener erkennung psicogena
            detección zona strefa psychogenny зона психогенный
            jälkeen ennen sonrası öncesi 间期 間期 間欠期 发作后 发作前 発作後 発作前 発作波 起始区 检测 検出
            """,
        [WordRole.OtherEvent] = """
            sleep rem nrem wake awake arousal drowsiness stim stimulus
            stimulation ma trial block task cue isi iti fixation
            movement speech photic hv hyperventilation recording rec video artifact artefact noise spindle
            event episode button pb mark marker sommeil schlaf
            """,
        [WordRole.Doubt] = """
            possible possibly poss probable questionable suspected suspect maybe query like unclear detected rule r/o
            douteuse fraglich fraglicher möglicher verdacht possibile dubbia sospetta posible dudosa possível mogelijk
            mahdollinen epäily możliwy podejrzenie možný suspektní возможно возможный подозрение şüpheli olası
            可疑 疑似 可能 疑い
            """,
        [WordRole.Description] = """
            left right l r lt rt bilateral mesial
            lateral temporal frontal parietal occipital insular hippocampal hippocampus
            amygdala anterior posterior focal generalized generalised
            diffuse tonic clonic motor convulsive subclinical sub
            electroclinical typical atypical habitual usual induced
            stimulated spontaneous aura spasm type epileptic brief
            short long small big activity pattern rhythm rhythmic
            discharge discharges fast lvfa lvf attenuation spiking spread
            spreads evolving evolution continues ongoing cluster noted observed witnessed
            gauche droite focale partielle généralisée habituelle typique spontanée infraclinique épileptique
            links rechts fokal fokaler subklinisch subklinischer typischer epileptischer muster
            tipica parcial generalizada subclinica epilettica epiléptica epileptinen
            ogniskowy padaczkowy padaczkowego epileptický
            epileptického эпилептический эпилептического фокальный epileptik
            癫痫 癲癇 てんかん 左 右 期 次
            """,
        [WordRole.Preposition] = "with w in at from on during avec sur mit im bei con met med z s с в на ile",
        [WordRole.Filler] = """
            the a an of and is has had having another first second earliest unequivocal definite pt patient here now
            de du la le une der des ein di della del una da van nr の 性 第 患者
            """,
        [WordRole.TimeUnit] = "min mins minute minutes minuten sec secs seconds sek мин сек 分 分钟 秒",
    };

    private static readonly Dictionary<string, NoteWord> Known = Lists
        .SelectMany(list =>
            list.Value.Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries)
                .Select(word => new NoteWord(list.Key, word))
        )
        .DistinctBy(word => NoteSpelling.Fold(word.Text))
        .ToDictionary(word => NoteSpelling.Fold(word.Text));

    public static NoteWord Find(string folded) => Known.GetValueOrDefault(folded, NoteWord.Unknown);

    /// <summary>The word that a cut-off one began; unknown if it may as well be a start as an end.</summary>
    public static NoteWord Completing(string folded)
    {
        var words = Known
            .Where(entry => entry.Key.StartsWith(folded, StringComparison.Ordinal))
            .Select(entry => entry.Value)
            .OrderBy(word => word.Role)
            .ToList();
        var isEither = words.Exists(word => word.Role == WordRole.End) && words[0].Role != WordRole.End;
        return isEither ? NoteWord.Unknown : words.FirstOrDefault(NoteWord.Unknown);
    }
}
