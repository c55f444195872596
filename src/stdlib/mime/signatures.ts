// The bytes with which files of each format begin. Patterns are matched against the header read as Latin-1.

/* eslint-disable no-control-regex */

export const HEADER_LENGTH = 16;

type Signature = readonly [pattern: RegExp, extensions: string];

/** The first match wins. Of formats that share a signature, the file's name picks one; failing that, the first. */
export const SIGNATURES: readonly Signature[] = [
  // Images
  [/^\x89PNG\r\n\x1a\n/, '.png .apng'],
  [/^\xff\xd8\xff/, '.jpg'],
  [/^GIF8[79]a/, '.gif'],
  [/^RIFF.{4}WEBP/s, '.webp'],
  [/^BM.{4}\0{4}/s, '.bmp'],
  [/^(II[*+]\0|MM\0[*+])/, '.tiff'],
  [/^\0\0\x01\0/, '.ico .spl'],
  [/^\0\0\0\x0cjP {2}/, '.jp2'],
  [/^\x01\xda[\0\x01][\x01\x02]/, '.rgb'],
  [/^.{4}ftypavi[fs]/s, '.avif'],
  [/^.{4}ftyphei[cx]/s, '.heic'],
  [/^AC10\d\d/, '.dwg'],

  // Sound and video
  [/^RIFF.{4}WAVE/s, '.wav'],
  [/^RIFF.{4}AVI /s, '.avi'],
  [/^FORM.{4}AIF[FC]/s, '.aiff'],
  [/^(ID3[\x02-\x04]|\xff[\xf2\xf3\xfb])/, '.mp3'],
  [/^fLaC/, '.flac'],
  [/^MThd/, '.mid'],
  [/^OggS\0/, '.ogv .oga .ogx .opus'],
  [/^\x1a\x45\xdf\xa3/, '.webm .mkv .mka .weba'],
  [/^.{4}ftyp3gp/s, '.3gp'],
  [/^.{4}ftyp3g2/s, '.3g2'],
  [/^.{4}ftypM4[ABP] /s, '.m4a'],
  [/^\0.{3}(ftypqt|moov|mdat|wide)/s, '.mov'],
  [/^\0.{3}ftyp/s, '.mp4 .m4v .m4a .mov .3gp .3g2 .heic .avif'],
  [/^\0\0\x01[\xb3\xba]/, '.mpg'],
  [/^FLV\x01/, '.flv'],
  [/^\x30\x26\xb2\x75\x8e\x66\xcf\x11/, '.wmv .wma'],
  [/^\.RMF/, '.rm .ra'],
  [/^\.ra\xfd/, '.ra'],
  [/^rtsp:\/\//, '.ram'],
  [/^[FC]WS[\x01-\x1f]/, '.swf'],

  // Archives, and the documents that are archives inside
  [
    /^PK(\x03\x04|\x05\x06|\x07\x08)/,
    '.zip .jar .epub .odt .ods .odp .docx .docm .dotx .dotm .xlsx .xlsm .xlsb .xltx .xltm .xlam ' +
      '.pptx .pptm .potx .potm .ppsx .ppsm .ppam',
  ],
  [/^\x1f\x8b\x08/, '.gz .tgz'],
  [/^\x1f[\x9d\xa0]/, '.tar.z'],
  [/^BZh[1-9]/, '.bz2'],
  [/^\xfd7zXZ\0/, '.xz'],
  [/^\x28\xb5\x2f\xfd/, '.zst'],
  [/^7z\xbc\xaf\x27\x1c/, '.7z'],
  [/^Rar!\x1a\x07/, '.rar'],
  [/^MSCF\0/, '.cab'],
  [/^!<arch>\ndebian/, '.deb'],
  [/^\xed\xab\xee\xdb/, '.rpm'],
  [/^(SIT!\0|StuffIt \()/, '.sit'],

  // Documents, data and programs
  [/^%PDF/, '.pdf'],
  [/^(%!PS|\xc5\xd0\xd3\xc6)/, '.ps'],
  [/^\{\\rtf1/, '.rtf'],
  [/^\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1/, '.doc .xls .ppt .pub .vsd .msi'],
  [/^\xdb\xa5\x2d\0/, '.doc'],
  [/^\x09\x08\x10\0\0\x06\x05\0/, '.xls'],
  [/^<MakerFi/, '.mif'],
  [/^ITSF\x03\0/, '.chm'],
  [/^!BDN/, '.pst'],
  [/^SQLite format 3\0/, '.sqlite'],
  [/^d8:announce/, '.torrent'],
  [/^\0\x01\0\0\0/, '.ttf'],
  [/^OTTO\0/, '.otf'],
  [/^wOFF/, '.woff'],
  [/^wOF2/, '.woff2'],
  [/^\0asm/, '.wasm'],
  [/^MZ.*\0/s, '.exe'],
];
