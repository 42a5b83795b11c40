"""What the words in headers and labels mean, in the languages that health offices commonly publish in."""

import re
import unicodedata

_FOOTNOTE = re.compile(r"(?:[\s*†‡§#¹²³⁴⁵⁶⁷⁸⁹]|\[\w{1,2}\])+")
_CAMEL_HUMP = re.compile(r"(?<=[a-zà-ÿ])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_LATIN_ACCENT = re.compile("(?<=[a-z])[\u0300-\u036f]+")
_PHRASES = {  # each is one word in meaning
    "daily": r"per day|during the day|(?:in )?(?:the )?(?:(?:last|past) )?24 ?h(?:ou)?r?s?",
    "weekly": r"per week|(?:in )?(?:the )?(?:last|past) ?(?:7|seven)(?: ?days)?|(?:7|seven) ?(?:d|days?|tage)",
    "cumulative": r"(?:to|till|until) date|so far",
    "perdate": "per date",  # no rate
}
_PHRASE = re.compile("|".join(rf"\b(?P<{word}>{phrase})\b" for word, phrase in _PHRASES.items()))
_PIECE = re.compile(
    "new|total|daily|weekly|cumulative|cum|cases|deaths|confirmed|deceased|recovered|active|positive|tests|"
    "num|casos|obitos|novos|nuevos|acumulados|anzahl|todesfall|fall|date|area|name|country|state"
)
_LONGEST_NAME = 200


def without_footnote(text: str) -> str:
    """The text without trailing marks such as *** or [2]."""
    marks = [found for found in _FOOTNOTE.finditer(text) if found.end() == len(text)]
    return text[: marks[0].start()] if marks else text


def words(text: str) -> list[str]:
    """The lower-case words of a name, however it is joined: newCases, NEW_CASES and “New cases*” agree."""
    spaced = _CAMEL_HUMP.sub(" ", without_footnote(text[:_LONGEST_NAME])).replace("&", " and ")
    plain = _LATIN_ACCENT.sub("", unicodedata.normalize("NFKD", spaced.casefold())).replace("%", " percent ")
    kept = (letter if unicodedata.category(letter)[0] in "LMN" or letter in "+<>" else " " for letter in plain)
    joined = unicodedata.normalize("NFC", "".join(kept))
    spelt = _PHRASE.sub(lambda found: str(found.lastgroup), joined).split()
    return [piece for word in spelt for piece in _pieces(word)]


def _pieces(word: str) -> list[str]:
    """Names that run together in one letter case, such as TOTALCASES."""
    pieces = _PIECE.findall(word)
    return pieces if "".join(pieces) == word else [word]


def key(text: str) -> str:
    """Equal for two spellings of a name that differ only in case, accents, spacing or footnote marks."""
    return "".join(words(text))


class Meaning:
    """Words that say one thing. A trailing * stands for any ending."""

    def __init__(self, spellings: str) -> None:
        listed = spellings.split()
        # Chinese, Japanese and Korean headers have no spaces to split on.
        self.unspaced = [word for word in listed if word[0] >= "\u3000"]
        self._whole = {word for word in listed if not word.endswith("*")}
        self._stems = tuple(word[:-1] for word in listed if word.endswith("*"))

    def has(self, word: str) -> bool:
        return word in self._whole or word.startswith(self._stems) or any(w in word for w in self.unspaced)

    def named_in(self, text: str) -> bool:
        return any(map(self.has, words(text)))


DATE = Meaning(
    "date* sdate edate dt onset day dia data datum fecha* tarih tanggal jour giorno time "
    "timestamp period meldedatum refdatum дата दिनांक तारीख 日付 年月日 日期 公表日 날짜 일자 기준일"
)
WEEK = Meaning(
    "week weeks wk epiweek yearweek isoweek weekofyear weekno weeknum* semana semaine settimana woche kw "
    "meldewoche kalenderwoche неделя 週 周"
)
YEAR = Meaning("year yr epiyear ano anno annee jahr meldejahr год")
MONTH = Meaning("month mes mese mois monat месяц")
DAY = Meaning("day dia giorno jour tag день")
START = Meaning("start* sdate begin* commenc* from wc of inicio debut")
END = Meaning("end enddate edate ending ended to we fin ende")
PUBLISHED = Meaning("update* created modified extract* download* datenstand as")

CASES = Meaning(
    "case cases confirm* positiv* positif* infect* infekt* infiziert* caso casos casi cas fall falle faelle "
    "fallzahl* contagi* pcr pcr+ kasus vaka notifi* "
    "الحالات случа* заболе* зараж* मामले 陽性 感染 確診 确诊 확진"
)
DEATHS = Meaning(
    "death* dead died deceas* fatalit* fallecid* fallecimiento* defuncion* muert* obito* morte* morti "
    "deces* deced* todes* tote verstorben* overleden meninggal vefat "
    "الوفيات смерт* умер* मृत्यु मौतें 死亡 死者 사망"
)
ADMISSIONS = Meaning(
    "admission* admitted admits hospitalisation* hospitalization* hospitalisierung* hospitalizacion* ingreso* "
    "internac* aufnahme* ziekenhuisopname*"
)
# People who are in hospital, unless the name also says that they are new or added up.
_IN_HOSPITAL = Meaning("hosp hospital* ricover* inpatient* 入院")
_NOT_ADMISSIONS = Meaning(
    "icu uci uti ic itu intensiv* critical ventilat* current* activ* now still occup* bed beds discharg* "
    "readmi* reporting date 現在 重症"
)
OTHER_COUNT = Meaning(
    "activ* current* attual* recover* cured recuper* guariti genesen* discharg* test* tamponi hosp hospital* icu "
    "uci admi* ventilat* vaccin* dose* probable excess negativ* quarantin* isolat* severe critical "
    "mild moderate contact* 現在 検査 退院 入院 重症 治愈 疑似 现有"
)
RATE = Meaning(
    "rate rates ratio percent* pct per 100k 100000 million smooth* avg average mean rolling incidence "
    "inc100* per100* inzidenz positivity cfr tasa taxa taux growth doubling 率 平均"
)
CUMULATIVE = Meaning("cum cumul* acum* accum* kumul* running progressive todate ytd 累計 累计 累積 누적")
TOTAL = Meaning("total* tot gesamt* toplam всего कुल 合計 合计 総数")
PER_PERIOD = Meaning(
    "new newly daily weekly novo* nova* nuevo* nueva* nuov* nouveau* neu neue diari* increase incident "
    "today perday perweek taglich taeglich gunluk baru новы* नए 新規 新增 신규"
)
FILLER = Meaning(
    "number no num n nb of the de count counts value values reported covid covid19 19 anzahl numero nombre "
    "by in all and disease"
)
NOT_A_COUNT = Meaning(
    "lat latitude long lon lng longitude pop population* populacao poblacion sno sl sr serial index id uid "
    "objectid code code3 unnamed weekday"
)

PLACE = Meaning(
    "region* regiao state states province* provincia* country countries county district* city town ward "
    "block area location place territor* prefecture municip* estado uf ccaa dep comunidad departament* "
    "departement bundesland landkreis kreis land pais pays canton governorate division zone borough entity "
    "commune woreda upazila taluk* tehsil subcounty parish oblast "
    "geography geo jurisdiction continent* admin* adm adm0 adm1 adm2 adm3 fips iso iso2 iso3 lga "
    "регион область राज्य जिला 都道府県 地域 地区 省 지역"
)
MEASURE = Meaning("status measure metric indicator variable series type outcome target")
DISEASE = Meaning(
    "disease diseases condition pathogen diagnosis illness agravo doenca enfermedad evento maladie krankheit 疾病"
)
A_DISEASE = Meaning(
    "afp anthrax chickenpox chikungunya cholera colera coqueluche covid* dengue diarrh* diphtheri* dysentery ebola "
    "flu grippe hepatitis hiv influenza lassa leptospir* malaria masern measles meningit* monkeypox mpox mumps "
    "norovirus paludisme pertussis plague pneumonia polio* rabies rotavirus rougeole rsv rubella sarampion sarampo "
    "tetanus tuberculosis typhoid varicella zika"
)
NOTE = Meaning(
    "note notes remark* comment* footnote* flag source sources link url observac* fonte fuente "
    "bemerkung* anmerkung* 備考"
)
LONG_PERIOD = Meaning("month monthly quarter quarterly year yearly annual mensual mensal anual mensuel annuel")
BREAKDOWN = Meaning("age ages agegroup alter* edad idade sex sexe sexo gender geschlecht 年代 性別")
_ALL_TOGETHER = (
    "total totals totale totaal grandtotal subtotal all allages allagegroups allregions allareas allstates "
    "alldistricts both bothsexes persons overall gesamt insgesamt todos ambos 00+ 0+ всего 合計 合计"
)
ALL_TOGETHER = frozenset(_ALL_TOGETHER.split())

# The two-letter codes that head the columns of India's national and volunteer-run tables.
_INDIAN_CODES = (
    "TT India;AN Andaman and Nicobar Islands;AP Andhra Pradesh;AR Arunachal Pradesh;AS Assam;BR Bihar;"
    "CH Chandigarh;CT Chhattisgarh;CG Chhattisgarh;DN Dadra and Nagar Haveli and Daman and Diu;DL Delhi;"
    "GA Goa;GJ Gujarat;HR Haryana;HP Himachal Pradesh;JK Jammu and Kashmir;JH Jharkhand;KA Karnataka;"
    "KL Kerala;LA Ladakh;LD Lakshadweep;MP Madhya Pradesh;MH Maharashtra;MN Manipur;ML Meghalaya;MZ Mizoram;"
    "NL Nagaland;OR Odisha;OD Odisha;PY Puducherry;PB Punjab;RJ Rajasthan;SK Sikkim;TN Tamil Nadu;"
    "TG Telangana;TS Telangana;TR Tripura;UP Uttar Pradesh;UT Uttarakhand;UK Uttarakhand;WB West Bengal"
)
INDIAN_STATES = {entry[:2].lower(): entry[3:] for entry in _INDIAN_CODES.split(";")}


MEASURES = ("cases", "deaths", "admissions")


def measure_of(name: str) -> str | None:
    """The one of `MEASURES` that a name says it counts; “other” when it names something else."""
    if _names_admissions(name):
        return "admissions"
    if OTHER_COUNT.named_in(name) and not DEATHS.named_in(name) and "positive" not in words(name):
        return "other"
    if RATE.named_in(name) or {"active", "excess"} & set(words(name)):
        return "other"
    if DEATHS.named_in(name):
        return "deaths"
    if CASES.named_in(name):  # for cholera or measles, suspected cases are often the only count
        return "cases"
    return "other" if "suspect" in key(name) else None


def _names_admissions(name: str) -> bool:
    flow = PER_PERIOD.named_in(name) or CUMULATIVE.named_in(name) or "inc" in words(name)
    stock = _IN_HOSPITAL.named_in(name) and not any(word in ("patients", "total", "in") for word in words(name))
    said = ADMISSIONS.named_in(name) or (stock and flow)
    return said and not any(meaning.named_in(name) for meaning in (_NOT_ADMISSIONS, DEATHS, RATE))


def names_a_disease(name: str) -> bool:
    """“Zika virus infection” and “Dengue cases” may each be one disease among several."""
    return measure_of(name) == "cases" and bool(qualifiers(name))


def diseases_in(*names: str) -> set[str]:
    """The well-known diseases that these names speak of."""
    return {word.removesuffix("19") for name in names for word in words(name) if A_DISEASE.has(word)}


def says_count(name: str) -> bool:
    """Whether a name is a count's, although it may speak of dates too, as “Total this week” does."""
    if words(name)[:1] == ["date"] or words(name)[-2:] in (["death", "date"], ["admission", "date"]):
        return False  # “Date of death”
    return bool(measure_of(name)) or any(meaning.named_in(name) for meaning in (CUMULATIVE, TOTAL, PER_PERIOD))


def is_not_a_count(name: str) -> bool:
    """Row numbers, codes, coordinates and populations. Long Island is none of them."""
    said = words(name)
    if len(said) > 1 and said[0] == "long":
        return False
    return name == "#" or said == ["s", "no"] or NOT_A_COUNT.named_in(name)


def qualifiers(name: str) -> list[str]:
    """The words of a column's name that say neither what is counted nor how: often a place or a group."""
    known = [CASES, DEATHS, CUMULATIVE, TOTAL, PER_PERIOD, FILLER]
    known += [ADMISSIONS, _IN_HOSPITAL] if _names_admissions(name) else []
    return [word for word in words(name) if not any(meaning.has(word) for meaning in known)]
