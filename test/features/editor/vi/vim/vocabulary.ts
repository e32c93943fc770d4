// Everyday commands of Vim's, put together at random. In a rule, `‹name›` stands for any entry of that rule.

const words = (text) =>
  text
    .trim()
    .split(/\s+/)
    .map((word) => word.replaceAll("␣", " "));
const [esc, cr] = ["\x1b", "\r"];

const rules = {
  n: ["", "", "", "", "2", "3", "5"],
  char: words(`a e o t s n ( ) , . " ␣ ; = é _`),
  word: words("a e the in t on foo x 1 é s re"),
  typed: [...words("x foo a␣b é😀 (z) , 12 -␣"), "a\rb", "\r", "", "ab«BS»c", "\tx", "one two\x17", "x\x15y", " "],
  typing: [
    ..."‹typed› ".repeat(12).trim().split(" "),
    ...words(
      '«BS» «BS»«BS»x \x17 \x15 \x14x \x04 «Del» x«Left»y «Right»z «Down»z «Up»z \x12" \x120 \x12a \x19\x19 \x05 \x16\t',
    ),
    ...words("\x0f$x \x0f0x \x0fdwx \x0fDx x\r\ry \x12=2*3\r"),
  ],
  pattern: words(String.raw`
    ‹word› ‹word› ‹word› ‹word› \<‹word› ‹word›\> \<‹word›\> ^ $ ^$ ^\s* \s\+$ \s\+ ^\s*$ \d \d\+ \w\+ \w* \W \a\a \u \l\+ \S\+
    . .* .\+ ^. .$ [aeiou] [^a-z␣] [A-Z] [0-9]\+ [[:upper:]] [[:digit:]] [[:punct:]] [[:space:]]\+ \(\w\+\)␣\(\w\+\) \(.\)\1
    \(a\|e\) a\|o \v(\w+) \v(a|e)+ \v<\w{3}> \v\d{2,} \v^(\s*)(\S+) \w\{2} \w\{2,3} e\{-1,} ".\{-}" (.*) (\([^)]*\)) e\= s\?␣
    \cTHE \c‹word› \Cthe The ␣\zs\w \w\ze␣ ^\s*\zs. t\zs.\ze. \V. \V( \Ma* \. \* \[ ) { + ? = , ; " ' - \t \n \n\n ,\n \n\s*
    .\n. \_s\+ e\_.\{-}t \%(a\|b\)c\= \(t\)\@<=h e\(␣\)\@! \v(e)@<!r \w\+\ze( \<\w \<. .\> \<\u\l* \k\+ \h\w* \x\x \D\d
    \%2l. \%>2c. \%^. \%d101 th\%[ere] x* ␣␣* [.,;] [\]x] [a-c-] \v[a-z]+\_$ \v(.)(.) é. [^\x00-\x7F] a.*\&.*e
  `),
  replacement: [
    "",
    ...words(
      String.raw`X X yy é & && [&] \0\0 \1 \2\1 <\1> \u& \U& \L& \l& \U\1\E! \u\L& \r a\rb \t ~ ~x \& \\ \/ ␣ \=line('.') \=submatch(0)+1 \=toupper(submatch(0))`,
    ),
  ],
  flags: ["", "", "/", "/g", "/g", "/g", "/i", "/gi", "/I", "/e", "/n", "/g 2"],
  address: words("1 2 3 4 . $ $-1 .+1 +2 - + .-1 'a /‹word›/ ?‹word›? /‹word›/+1"),
  range: [
    "",
    "",
    "",
    "%",
    "%",
    "%",
    "‹address›",
    "‹address›",
    "‹address›,‹address›",
    "1,3",
    "2,4",
    "2,$",
    ".,$",
    "1,.",
    ".,+1",
    ",+2",
    "2;+1",
  ],
  target: words("0 $ . 1 2 3 +1 -2 $-1 'a /‹word›/"),
  register: ["", "", "", "", "", "", '"a', '"A', '"b', '"0', '"1', '"-', '"_'],
  step: words(
    "h j k l w b e W B E ge gE w e j l + - _ ␣ «BS» ( ) { } ; , n N * # g* g# «Left» «Down» «Up» «Right» gj gk",
  ).concat(cr),
  motion: [
    ..."‹n›‹step› ".repeat(14).trim().split(" "),
    ...words(
      "0 ^ $ $ g_ 2$ gg G 2G 4gg 50% % % 5| ‹n›f‹char› ‹n›t‹char› ‹n›F‹char› ‹n›T‹char› 'a `a '' `` `. `[ `] [( ]) [{ ]}",
    ),
    ...words("/‹pattern›\r /‹word›\r ?‹pattern›\r /‹word›/e\r /‹word›/+1\r ?‹word›?e-1\r /‹word›/s+1\r 2/‹word›\r"),
  ],
  object: words(`iw aw iW aW iw aw 2aw 3iw is as ip ap 2ap i( a( ib i) 2i( i[ a] i{ a} iB i< a> i" a" i' a' it at`),
  reach: ["‹motion›", "‹motion›", "‹motion›", "‹object›", "‹object›"],
  operator: words("d d d d y y > < gU gu g~ g? gq"),
  selection: words(`
    v v‹motion› v‹motion› v‹motion›‹motion› v‹object› v‹object› v‹object›‹object› v$ vj v‹motion›o‹motion› V Vj V‹motion› V‹motion› Vip
    \x16j \x162jl \x16‹motion›‹motion› \x16j$ \x16G \x16jw \x16ejO gv v‹motion›V Vj\x16 ggVG gn
  `),
  onSelection: [
    ...words('d d x y y D X Y > < 2> ~ u U J gJ r‹char› p P gq g? \x01 g\x01 \x18 "ay "ap'),
    ...["c", "c", "s", "C", "S", "I", "A"].map((key) => `${key}‹typed›${esc}`),
    ...[":‹ex›\r", ":s/\\%V‹word›/X/g\r", esc],
  ],
  ex: [
    ..."s/‹pattern›/‹replacement›‹flags› ".repeat(8).trim().split(" "),
    ...words(
      "d d y d␣a y␣A d␣2 m‹target› m␣‹target› t‹target› co␣‹target› j j! j␣3 > < >> >␣2 pu pu! pu␣a s & && ~ s//Y/ s#‹word›#/#",
    ),
    ...words(
      "sort sort! sort␣u sort␣n sort␣i sort!␣n sort␣/\\w\\+␣/ sort␣r␣/\\d\\+/ le ce␣40 ri␣30 retab ka d|pu s/a/b/|s/e/c/",
    ),
    ...words("norm␣A; norm␣dw normal␣I#␣ norm!␣$x norm␣yyp norm␣. norm␣wD norm␣J norm␣fex norm␣dd"),
  ],
  option: words(
    "ic ic␣scs noic nows sw=2 sw=8 noet noet␣ts=8 noet␣sw=2 sr nojs nosol tw=20 noai gd nu nonu nowrap hls nohls isk+=- ww+=h,l nf+=alpha",
  ),
  edit: [
    ..."‹register›‹n›‹operator›‹reach› ".repeat(7).trim().split(" "),
    ...["‹register›c‹reach›‹typed›", "c‹object›‹typed›", "‹n›cw‹typed›", "cgn‹typed›"].map((keys) => keys + esc),
    ..."‹register›‹n›‹simple› ".repeat(6).trim().split(" "),
    ...Array(4).fill(`‹n›‹insert›‹typing›${esc}`),
    ...Array(7).fill("‹selection›‹onSelection›"),
  ],
  simple: words(
    "x X D dd dd yy Y p p P P gp gP ]p J gJ ~ >> << gUU guu g~~ gqq gwip r‹char› r\r \x01 \x18 dvj dVw d\x16j dgn «Del»",
  ),
  insert: words("i a I A o O s S C cc R gI gi"),
  command: [
    ...Array(14).fill("‹edit›"),
    ...Array(4).fill("‹motion›"),
    ...Array(7).fill(":‹range›‹ex›\r"),
    ...words(
      ":g/‹pattern›/‹ex›\r :g/‹word›/‹ex›\r :v/‹pattern›/d\r :‹range›g!/‹word›/‹ex›\r :g/‹word›/.,+1‹ex›\r :‹address›\r :set␣‹option›\r",
    ),
    ...words(
      "u u ‹edit›u u\x12 U . . . 2. ‹edit›‹motion›. ma p P & g& @: \x0f \x0f\t g; qq‹edit›jq‹n›@q qw‹motion›‹edit›q@w@@ yyp ddp xp",
    ),
  ],
};

/** Mulberry32. */
export function randomFrom(seed) {
  let state = seed;
  return (below) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * below);
  };
}

export function randomCases(seed, count, texts, length = 2) {
  const random = randomFrom(seed);
  const pick = (list) => list[random(list.length)];
  const expand = (rule) => pick(rules[rule]).replace(/‹(\w+)›/g, (_, name) => expand(name));
  return Array.from({ length: count }, () => {
    const text = pick(texts);
    const lines = text.split("\n").length;
    const start = `${random(2) ? `${1 + random(lines)}Gma` : ""}${1 + random(lines)}G${1 + random(random(2) ? 6 : 30)}|`;
    // Escape ends whatever the keys after a failed command have begun.
    return { text, keys: start + Array.from({ length }, () => expand("command")).join(esc) };
  });
}
