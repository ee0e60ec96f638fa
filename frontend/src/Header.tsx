import { oversees, user } from "./account/session";
import { address, link, parameter } from "./address";
import { chosenLanguage, language, t } from "./i18n/language";

export function Header() {
  const other = language.value === "ja" ? "en" : "ja";
  return (
    <header class="top">
      <button type="button" class="skip" onClick={() => document.getElementById("main")?.focus()}>
        {t("Skip to the content", "本文へ移動")}
      </button>
      <a class="brand" href={link("/")}>
        <img src="/icon.svg" alt="" width="28" height="28" />
        <span>Shindocam</span>
      </a>
      <nav aria-label={t("Pages", "メニュー")}>
        {pages().map(([href, title]) => (
          <a key={href} href={href} aria-current={isCurrent(href) ? "page" : undefined}>
            {title}
          </a>
        ))}
      </nav>
      <button
        type="button"
        class="language"
        lang={other}
        onClick={() => {
          chosenLanguage.value = other;
        }}
      >
        {t("日本語", "English")}
      </button>
      <a class="button send" href={link("/send")}>
        {t("Send a clip", "映像を送る")}
      </a>
    </header>
  );
}

type Entry = [href: string, title: string];

function pages(): Entry[] {
  const event = { event: parameter("event") };
  const agency: Entry[] = [
    [link("/review", event), t("Review", "審査")],
    [link("/data", event), t("Data", "データ登録")],
    [link("/network"), t("Network", "稼働状況")],
  ];
  const admin: Entry[] = [[link("/users"), t("Users", "利用者")]];
  const member: Entry[] = [
    [link("/cameras"), t("My cameras", "マイカメラ")],
    [link("/account"), t("Account", "アカウント")],
  ];
  const visitor: Entry[] = [[link("/sign-in"), t("Sign in", "ログイン")]];
  return [
    [link("/", event), t("Map", "震度マップ")],
    [link("/comparison", event), t("Comparison", "精度検証")],
    [link("/report", event), t("Report", "状況報告")],
    ...(oversees() ? agency : []),
    ...(user.value?.role === "admin" ? admin : []),
    ...(user.value ? member : visitor),
  ];
}

const isCurrent = (href: string) => href.split("?")[0] === link(address.value.pathname);
