//! The character references of HTML 4, which Graphviz, GML and Pajek files use: `&eacute;`, `&#233;`.

use std::borrow::Cow;

/// The names of consecutive characters, after the number of the first. A dash fills a gap.
const RUNS: [(u32, &str); 3] = [
    (
        0xa0,
        "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr \
     deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 \
     frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc \
     Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times \
     Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml \
     aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde \
     ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn \
     yuml",
    ),
    (
        0x391,
        "Alpha Beta Gamma Delta Epsilon Zeta Eta Theta Iota Kappa Lambda Mu Nu Xi Omicron Pi \
     Rho - Sigma Tau Upsilon Phi Chi Psi Omega",
    ),
    (
        0x3b1,
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi \
     rho sigmaf sigma tau upsilon phi chi psi omega",
    ),
];

/// The other names, each with its number in hexadecimal.
const SCATTERED: &str = "quot=22 amp=26 lt=3c gt=3e OElig=152 oelig=153 Scaron=160 scaron=161 Yuml=178 \
     fnof=192 circ=2c6 tilde=2dc thetasym=3d1 upsih=3d2 piv=3d6 ensp=2002 emsp=2003 \
     thinsp=2009 zwnj=200c zwj=200d lrm=200e rlm=200f ndash=2013 mdash=2014 lsquo=2018 \
     rsquo=2019 sbquo=201a ldquo=201c rdquo=201d bdquo=201e dagger=2020 Dagger=2021 \
     bull=2022 hellip=2026 permil=2030 prime=2032 Prime=2033 lsaquo=2039 rsaquo=203a \
     oline=203e frasl=2044 euro=20ac image=2111 weierp=2118 real=211c trade=2122 \
     alefsym=2135 larr=2190 uarr=2191 rarr=2192 darr=2193 harr=2194 crarr=21b5 lArr=21d0 \
     uArr=21d1 rArr=21d2 dArr=21d3 hArr=21d4 forall=2200 part=2202 exist=2203 empty=2205 \
     nabla=2207 isin=2208 notin=2209 ni=220b prod=220f sum=2211 minus=2212 lowast=2217 \
     radic=221a prop=221d infin=221e ang=2220 and=2227 or=2228 cap=2229 cup=222a int=222b \
     there4=2234 sim=223c cong=2245 asymp=2248 ne=2260 equiv=2261 le=2264 ge=2265 \
     sub=2282 sup=2283 nsub=2284 sube=2286 supe=2287 oplus=2295 otimes=2297 perp=22a5 \
     sdot=22c5 lceil=2308 rceil=2309 lfloor=230a rfloor=230b lang=2329 rang=232a loz=25ca \
     spades=2660 clubs=2663 hearts=2665 diams=2666 apos=27";

/// The most bytes between `&` and `;`.
const LONGEST_NAME: usize = 8;

/// The text with a character for each reference. An `&` that starts none stays.
pub(super) fn without_entities(text: &str) -> Cow<'_, str> {
    let mut parts = text.split('&');
    let mut plain = Cow::Borrowed(parts.next().unwrap_or_default());
    for part in parts {
        let reference =
            part.split_once(';').and_then(|(name, rest)| Some((character(name)?, rest)));
        let (c, rest) = reference.unwrap_or(('&', part));
        plain.to_mut().push(c);
        plain.to_mut().push_str(rest);
    }
    plain
}

fn character(name: &str) -> Option<char> {
    let in_run = |&(first, names): &(u32, &str)| {
        names.split(' ').zip(first..).find_map(|(known, number)| (known == name).then_some(number))
    };
    let scattered =
        |entry: &str| u32::from_str_radix(entry.strip_prefix(name)?.strip_prefix('=')?, 16).ok();
    char::from_u32(match name.strip_prefix('#') {
        Some(number) => match number.strip_prefix(['x', 'X']) {
            Some(hexadecimal) => u32::from_str_radix(hexadecimal, 16).ok()?,
            None => number.parse().ok()?,
        },
        None if name.len() > LONGEST_NAME || name == "-" => return None,
        None => {
            SCATTERED.split(' ').find_map(scattered).or_else(|| RUNS.iter().find_map(in_run))?
        }
    })
}
