// Whole commands as tutorials give them. Two follow each other with nothing between, from the text's start.

import { randomFrom } from "./vocabulary";

const spelled = { "⎋": "\x1b", "⏎": "\r", "␣": " ", "⇥": "\t", "⌫": "«BS»" };

const commands = String.raw`
  w 3w e b $ 0 ^ j 2j 3j G gg 3G } { ) ( % fo 2fa tb ; W E ge H M L ⏎ + - 10l 10j 99G /o⏎ /a⏎n ?e⏎ * # *N /\<t⏎ /\d\+⏎ /^$⏎ /zzz⏎
  x 3x 99x X D J 3J gJ ~ 5~ rx 3rx r⏎ dd 2dd 9dd dw d2w 9dw de db dW dE d$ d0 d^ dj dk dG dgg d} d{ d) d( d% dl dh dfo dto dFa dL dH
  d/e⏎ d?a⏎ dn diw daw diW daW d2aw dis das dip dap di( da( di" da" di' di{ da{ di[ da[ di< dit dat d'' d;
  cwX⎋ c2wX⎋ cWX⎋ ceX⎋ cbX⎋ c$X⎋ c0X⎋ ccX⎋ 2ccX⎋ cjX⎋ CX⎋ sX⎋ 3sX⎋ SX⎋ ciwX⎋ cawX⎋ ci"X⎋ ca"X⎋ ci(X⎋ ca(X⎋ ci{X⎋ ci[X⎋ citX⎋
  cipX⎋ capX⎋ cisX⎋ casX⎋ ct,X⎋ cf␣X⎋ cGX⎋ c}X⎋ c%X⎋ cw⎋ cc⎋ *cgnX⎋. ciw"⌃R""⎋ ciw(⌃R-)⎋
  iX⎋ aX⎋ IX⎋ AX⎋ oX⎋ OX⎋ o⎋ O⎋ 3iX⎋ 3aab⎋ 2oX⎋ 2OX⎋ 3A!⎋ i⏎⎋ A⏎X⎋ ia⏎b⎋ i⇥⎋ A⌫⌫⎋ I⌫⎋ A⌃W⎋ A⌃U⎋ Aab␣cd⌃W⎋ i⌃T⎋ i⌃D⎋ RXY⎋ RXY⌫⎋ 2RXY⎋ giX⎋ o⌃A⎋ A⌃R.⎋
  yy 2yy Y yw ye y$ y0 yb yj yk yG yiw yaw yip yap yi( yi" y} p P 2p 3P gp gP ]p [p yyp yyP yy3p ddp ddP ddkP xp dwwP ywP yiwwviwp yyjVp
  "ayy "Ayy "ayw "Ayw "ap "aP "add "bdw "bp "0p "1p "2p "1p.. "-p "_dd "_dwP ".p "/p
  >> << 2>> 3<< >j >k >G >ip >} <G <ip >i{ gUU guu g~~ gUw guw gUiw g~iw gU$ gUe guG gUip g?? gqq gqip gqap gqG gqj gww ⌃A ⌃X 5⌃A 10⌃X
  vd vld v3ld vwd ved vbd v$d v$y v$hd v0d v^d vjd vkd vGd v}d v%d viwd vawd vipd vapd visd vasd vi(d va(d vi"d va"d vi{d vitd vfod v/e⏎d
  veyP veU veu ve~ verx vecX⎋ vjcX⎋ vjJ vj> vj< vjy vjD vjY vjSX⎋ vlohd vepu viwp v$p v$cX⎋ v$rx v$~ v$J vjgJ vwwoly ve⎋gvd
  Vd Vjd Vkd VGd Vy Vjy Vjyp Vj> Vj2> Vj< VjJ VU Vj~ VjcX⎋ Vrx Vp Vjp V}d Vipd Vjgq ggVGd ggVGy ggVG> Vj>gv> VG⌃A VGg⌃A Vj:s/a/b/⏎ Vj:m0⏎ Vj:t$⏎
  Vj:sort⏎ Vj:normal␣A;⏎ vj:d⏎ VjI#⎋ Vj⎋:'<,'>d⏎
  ⌃Vjd ⌃Vjld ⌃V2j2lx ⌃VjIX⎋ ⌃VjjI#␣⎋ ⌃VGI//⎋ ⌃VjAX⎋ ⌃Vj$AX⎋ ⌃VG$A;⎋ ⌃VjlcX⎋ ⌃VjlCX⎋ ⌃VjlD ⌃Vjlrx ⌃VjlU ⌃Vjly ⌃VjlyP ⌃Vjly$p ⌃Vj$d ⌃Vj$yGp ⌃Vj> ⌃Vj< ⌃VjeyGo⎋p
  . . . 2. j. w. u u u 2u ⌃R u⌃R U ma mb 'a ˋa d'a dˋa y'a '' ˋˋ ˋ. '[ ˋ] ⌃O ⌃I g; & g& @: @@ @a 2@a qaxjq qaA!⎋jq2@a qa0dwjq@a@@ qaddpq@a qbyyp⌃Aq3@b
  :s/a/X/⏎ :s/a/X/g⏎ :%s/a/X/g⏎ :%s/e//⏎ :%s/$/;/⏎ :%s/^/#␣/⏎ :%s/\s\+$//⏎ :%s/^\s*//⏎ :%s/\<./\u&/g⏎ :%s/.*/"&"/⏎ :%s/.*/\U&/⏎ :%s/\d\+/<&>/g⏎
  :%s/\(\w\+\)␣\(\w\+\)/\2␣\1/⏎ :%s/\v(\w+),␣(\w+)/\2,␣\1/g⏎ :%s/␣/\r/g⏎ :%s/,␣/,\r/⏎ :%s/\n//⏎ :%s/\n/␣/⏎ :%s/\n\n/\r/⏎ :%s/\n\{2,}/\r/g⏎ :%s/^\n//⏎
  :%s/$/\r/⏎ :1,3s/\n/,/⏎ :s/\n//⏎ :%s/\n\+\%$//⏎ :%s/\_s*$//⏎ :%s/\w\+/\L\u&/g⏎ :%s/THE/x/gi⏎ :%s/\cfoo/x/⏎ :%s/a\|e/_/g⏎ :%s/[aeiou]//g⏎ :%s/o\{2}/0/⏎
  :%s/\<the\>/a/g⏎ :%s/a/X/gc⏎yny⎋ :%s/e/X/gc⏎a :%s/e/X/c⏎nl :%s//Y/g⏎ :%s/e/~~/⏎ :%s#/#\\#g⏎ :%s/\t/␣␣/g⏎ :%s/␣\+/␣/g⏎ :%s/^\(.*\)\n\1$/\1/⏎ :%s/.\zs.//⏎
  :%s/^/\=line('.').'.␣'/⏎ :%s/\d\+/\=submatch(0)*2/g⏎ :%s/\w*/x/g⏎ :%s/\s*/-/g⏎ :%s/\>/!/g⏎ :%s/\</[/g⏎ :%s/.$//⏎ :%s/^.\{3}//⏎ :%s/(.\{-})//g⏎ :%s/"[^"]*"/""/g⏎
  :2,4s/a/b/⏎ :.,$s/e/E/g⏎ :.,+1s/^/>/⏎ :$s/$/./⏎ :&&⏎ :%&⏎ :s⏎ :%s/x⏎ :s/a/b/␣3⏎ :%s/a/\n/⏎
  :g/a/d⏎ :v/a/d⏎ :g!/o/d⏎ :g/^$/d⏎ :g/^\s*$/d⏎ :v/./d⏎ :g/^/m0⏎ :g/a/m$⏎ :g/a/t.⏎ :g/o/t$⏎ :g/e/s/a/X/g⏎ :g/a/s//X/⏎ :g/a/normal␣A;⏎ :g/a/norm␣dd⏎ :g/./j⏎
  :g/a/>⏎ :g/a/y␣A⏎ :g/^/pu␣_⏎ :g/./normal␣o⏎ :g/a/+1d⏎ :g/a/-1j⏎ :g/a/.,/e/d⏎ :v/./,/./-j⏎ :g/^$/,/./-1d⏎ :g/a/v/b/d⏎ :2,4g/./d_⏎ :g/a/d|pu⏎ :g/a/exe␣"norm␣Ix\<Esc>Ay"⏎
  :d⏎ :2d⏎ :$d⏎ :1,2d⏎ :2,$d⏎ :%d⏎ :.,+2d⏎ :d␣3⏎ :.,$d⏎ :1,.d⏎ :-d⏎ :+d⏎ :/a/d⏎ :/a/,/e/d⏎ :/a/;/e/d⏎ :'a,.d⏎ :0d⏎ :9,12d⏎ :$-1,$d⏎ :3⏎ :$⏎ :0⏎ :99⏎ :+2⏎ :-⏎ 3:d⏎
  :m0⏎ :m$⏎ :m+1⏎ :m-2⏎ :m+⏎ :2m4⏎ :1,2m$⏎ :$m0⏎ :2,3m0⏎ :t.⏎ :t0⏎ :t$⏎ :1t$⏎ :1,2t3⏎ :%t$⏎ :co.⏎ :-t.⏎ :y⏎ :%y⏎ :2,3y⏎ :y␣a⏎ :pu⏎ :pu!⏎ :0pu⏎ :$pu⏎ :pu␣a⏎ :pu␣='x'⏎ :pu␣=range(1,3)⏎
  :j⏎ :j!⏎ :%j⏎ :1,3j⏎ :j3⏎ :>⏎ :<⏎ :%>⏎ :%<⏎ :2,3>>⏎ :sort⏎ :sort!⏎ :sort␣u⏎ :sort␣i⏎ :sort␣n⏎ :sort␣iu⏎ :2,4sort⏎ :%sort!␣n⏎ :sort␣/.\{2}/⏎ :u⏎ :red⏎ :undo⏎ :noh⏎ :retab⏎ :%left⏎ :ce⏎ :%ri␣40⏎
  :%norm␣A;⏎ :%normal␣I-␣⏎ :%norm␣x⏎ :2,3norm␣dw⏎ :%norm␣.⏎ :%norm␣@a⏎ :norm␣ddp⏎ :%norm␣$daw⏎ :%norm␣f,D⏎ :%!sort⏎ :.!tr␣a-z␣A-Z⏎ !!rev⏎ !Gsort␣-r⏎ :r␣!echo␣x⏎
  :set␣nu⏎ :set␣ic⏎/THE⏎ :set␣ic␣scs⏎/The⏎ :set␣sw=2⏎>> :set␣noet⏎2>> :set␣ts=8␣noet⏎>>>> :set␣nows⏎G/a⏎ :set␣tw=20⏎gqG :set␣tw=20⏎A␣aa␣bb␣cc␣dd␣ee␣ff⎋ :set␣noai⏎oX⎋ :set␣sts=2⏎i⇥⇥⌫⎋
`
  .trim()
  .split(/\s+/)
  .map((keys) => keys.replace(/⌃(.)/g, (_, letter) => String.fromCharCode(letter.charCodeAt(0) & 31)))
  .map((keys) => keys.replaceAll("ˋ", "`").replace(/[⎋⏎␣⇥⌫]/g, (sign) => spelled[sign]));

export function everydayCases(seed, count, texts, length = 2) {
  const random = randomFrom(seed);
  const pick = (list) => list[random(list.length)];
  const starts = ["", "", "", "w", "j", "jw", "2j", "2j$", "3jww", "G", "G$"];
  return Array.from({ length: count }, () => ({
    text: pick(texts),
    keys: pick(starts) + Array.from({ length }, () => pick(commands)).join(""),
  }));
}
