// The media types that go by each file extension, under the names that Blade programs compare against.

/** For each top-level type, entries of the form `subtype:extension,extension`. */
const SUBTYPES = {
  application: `acad:dwg andrew-inset:ez atom+xml:atom epub+zip:epub gzip:gz java-archive:jar json:json ld+json:jsonld
    mac-binhex40:hqx mac-compactpro:cpt manifest+json:webmanifest mathml+xml:mathml msword:doc oda:oda
    ogg:ogx pdf:pdf postscript:ai,eps,ps rdf+xml:rdf smil:smi,smil srgs:gram srgs+xml:grxml toml:toml
    vnd.amazon.ebook:azw vnd.apple.installer+xml:mpkg vnd.mif:mif vnd.mozilla.xul+xml:xul
    vnd.ms-cab-compressed:cab vnd.ms-excel:xls vnd.ms-excel.addin.macroEnabled.12:xlam
    vnd.ms-excel.sheet.binary.macroEnabled.12:xlsb vnd.ms-excel.sheet.macroEnabled.12:xlsm
    vnd.ms-excel.template.macroEnabled.12:xltm vnd.ms-fontobject:eot vnd.ms-htmlhelp:chm
    vnd.ms-outlook:pst vnd.ms-powerpoint:ppt vnd.ms-powerpoint.addin.macroEnabled.12:ppam
    vnd.ms-powerpoint.presentation.macroEnabled.12:pptm vnd.ms-powerpoint.slideshow.macroEnabled.12:ppsm
    vnd.ms-powerpoint.template.macroEnabled.12:potm vnd.ms-word.document.macroEnabled.12:docm
    vnd.ms-word.template.macroEnabled.12:dotm vnd.oasis.opendocument.presentation:odp
    vnd.oasis.opendocument.spreadsheet:ods vnd.oasis.opendocument.text:odt
    vnd.openxmlformats-officedocument.presentationml.presentation:pptx
    vnd.openxmlformats-officedocument.presentationml.slideshow:ppsx
    vnd.openxmlformats-officedocument.presentationml.template:potx
    vnd.openxmlformats-officedocument.spreadsheetml.sheet:xlsx
    vnd.openxmlformats-officedocument.spreadsheetml.template:xltx
    vnd.openxmlformats-officedocument.wordprocessingml.document:docx
    vnd.openxmlformats-officedocument.wordprocessingml.template:dotx vnd.rar:rar vnd.rn-realmedia:rm
    vnd.sqlite3:sqlite,sqlitedb vnd.visio:vsd vnd.wap.wbxml:wbmxl,wbxml vnd.wap.wmlc:wmlc
    vnd.wap.wmlscriptc:wmlsc voicexml+xml:vxml wasm:wasm x-7z-compressed:7z x-abiword:abw
    x-apple-diskimage:dmg x-bcpio:bcpio x-bittorrent:torrent x-bzip:bz x-bzip2:bz2 x-cdlink:vcd
    x-chess-pgn:pgn x-cpio:cpio x-csh:csh x-debian-package:deb x-director:dcr,dir,dxr x-dvi:dvi
    x-font-ttf:ttf x-freearc:arc x-futuresplash:spl x-gtar:gtar x-gz:tgz x-hdf:hdf x-httpd-php:php
    x-iso9660-image:iso x-java-jnlp-file:jnlp x-javascript:js x-koan:skd,skm,skp,skt x-latex:latex
    x-msdownload:dll,exe,msi x-mspublisher:pub x-netcdf:cdf,nc x-rpm:rpm x-sh:sh x-shar:shar
    x-shockwave-flash:swf x-stuffit:sit x-sv4cpio:sv4cpio x-sv4crc:sv4crc x-tar:tar,tar.z x-tcl:tcl
    x-tex:tex x-texinfo:texi,texinfo x-troff:roff,t,tr x-troff-man:man x-troff-me:me x-troff-ms:ms
    x-ustar:ustar x-wais-source:src x-xz:xz xhtml+xml:xht,xhtml xml:xml,xsl xml-dtd:dtd xslt+xml:xslt
    yaml:yaml,yml zip:zip zstd:zst`,
  audio: `aac:aac basic:au,snd flac:flac midi:kar,mid,midi mp4a-latm:m4a,m4b,m4p mpeg:mp2,mp3,mpga ogg:oga
    opus:opus webm:weba x-aiff:aif,aifc,aiff x-matroska:mka x-mpegurl:m3u x-ms-wma:wma
    x-pn-realaudio:ra,ram x-wav:wav`,
  chemical: `x-pdb:pdb x-xyz:xyz`,
  font: `otf:otf woff:woff woff2:woff2`,
  image: `apng:apng avif:avif bmp:bmp cgm:cgm gif:gif heic:heic ief:ief jp2:jp2 jpeg:jpe,jpeg,jpg
    pict:pct,pic,pict png:png svg+xml:svg tiff:tif,tiff vnd.djvu:djv,djvu vnd.microsoft.icon:ico
    vnd.wap.wbmp:wbmp webp:webp x-cmu-raster:ras x-macpaint:mac,pnt,pntg x-portable-anymap:pnm
    x-portable-bitmap:pbm x-portable-graymap:pgm x-portable-pixmap:ppm x-quicktime:qti,qtif x-rgb:rgb
    x-xbitmap:xbm x-xpixmap:xpm x-xwindowdump:xwd`,
  model: `iges:iges,igs mesh:mesh,msh,silo vrml:vrml,wrl`,
  text: `calendar:ics,ifb css:css csv:csv html:htm,html javascript:cjs,mjs markdown:md
    plain:asc,conf,def,in,ini,list,log,text,txt richtext:rtx rtf:rtf sgml:sgm,sgml
    tab-separated-values:tsv vcard:vcard,vcf vnd.wap.wml:wml vnd.wap.wmlscript:wmls vtt:vtt x-setext:etx
    x-vcard:vcs`,
  video: `3gpp:3gp 3gpp2:3g2 divx:divx,dvix jpeg:jpgv mp2t:ts mp4:mp4 mpeg:mpe,mpeg,mpg ogg:ogg,ogv
    quicktime:mov,qt vnd.mpegurl:m4u,mxu webm:webm x-dv:dif,dv x-flv:flv x-m4v:m4v x-matroska:mkv
    x-ms-wmv:wmv x-msvideo:avi x-sgi-movie:movie`,
  'x-conference': `x-cooltalk:ice`,
};

export const UNKNOWN_TYPE = 'application/octet-stream';

/** Formats that are known, and so cannot be redefined, but have no type of their own. */
const UNTYPED = ['bin', 'class', 'dms', 'lha', 'lib', 'lzh', 'psd', 'so'];

/** By extension, with its dot. */
export const TYPES = new Map(UNTYPED.map((extension) => [`.${extension}`, UNKNOWN_TYPE]));

for (const [type, entries] of Object.entries(SUBTYPES)) {
  for (const entry of entries.split(/\s+/)) {
    const [subtype, extensions] = entry.split(':');
    for (const extension of extensions.split(',')) TYPES.set(`.${extension}`, `${type}/${subtype}`);
  }
}
