import { describe, expect, test } from '@jest/globals';
import { Blade } from '../../src';
import { ON_WORKERS, script } from '../support/command';
import { complaint, evaluate } from '../support/evaluate';

const IMPORT = 'import imagine { * }\n';
const SQUARE = `${IMPORT}var im = Image.new(8, 8)\n`;
const PALETTE = `${IMPORT}var im = Image.new(8, 8, false)
var white = im.allocate_color(255, 255, 255), red = im.allocate_color(255, 0, 0)\n`;

/** The rows of `im` after the code has run on a black image, with the last digit of each colour, and a dot for 0. */
function picture(width: number, height: number, code: string) {
  const rows = evaluate(`${IMPORT}var im = Image.new(${width}, ${height})\n${code}
    var size = im.meta()
    im.set_clip(0, 0, size.width, size.height)
    to_list(0..(size.height)).map(@(y) => to_list(0..(size.width)).map(@(x) => im.get_pixel(x, y)))`) as number[][];
  return rows.map((row) => row.map((color) => (color === 0 ? '.' : color % 10)).join('')).join(' ');
}

const STRIPES = 'var stripes = Image.new(2, 1)\nstripes.set_pixel(0, 0, 7)\n';

describe('drawing', () => {
  test.each([
    ['im.line(-100, 1, 100, 1, 1)', '..... 11111 .....'],
    ['im.rectangle(4, 2, 0, 0, 1)', '11111 1...1 11111'],
    ['im.filled_rectangle(1.9, -9, 3.9, 1, 1)', '.111. .111. .....'],
    ['im.filled_rectangle(4, 2, 3, 1, 1); im.filled_rectangle(5, 0, 9, 9, 2)', '..... ...11 ...11'],
    ['im.filled_rectangle(0, 0, 1, 0, 0x7f000001); im.filled_rectangle(-9, -9, 9, -1, 2)', '..... ..... .....'],
    ['im = Image.new(5, 3, false); im.filled_rectangle(1, 1, 9, 1, 1)', '..... .1111 .....'],
    ['im.ellipse(2, 1, 4, 2, 1)', '.111. 1...1 .111.'],
    ['im.filled_polygon([[0, 0], [2, 2], [4, 0]], 1)', '11111 .111. ..1..'],
    ['im.set_clip(3, 2, 1, 1); im.filled_rectangle(0, 0, 9, 9, 1)', '..... .111. .111.'],
    ['im.set_pixel(0 / 0, 0, 1); im.set_pixel(1.0e+20, 0, 1); im.set_pixel(-0.5, 2.5, 1)', '..... ..... 1....'],
    ['im.line(0, 0, 4, 0, COLOR_TRANSPARENT)', '..... ..... .....'],
    ['im.set_style([1, 2, COLOR_TRANSPARENT]); im.line(0, 0, 4, 0, COLOR_STYLED)', '12.12 ..... .....'],
    [`${STRIPES}im.set_tile(stripes); im.filled_rectangle(0, 1, 4, 2, COLOR_TILED)`, '..... 7.7.7 7.7.7'],
    [
      `${STRIPES}im.set_brush(stripes); stripes.set_pixel(1, 0, 8); im.set_pixel(2, 1, COLOR_BRUSHED)`,
      '..... .78.. .....',
    ],
    [`${STRIPES}im.set_tile(stripes); im = im.clone(); im.fill(0, 0, COLOR_TILED)`, '7.7.7 7.7.7 7.7.7'],
    [`${STRIPES}im.copy_resized(stripes, 1, 0, 0, 0, 4, 2, 2, 1)`, '.77.. .77.. .....'],
    [`${STRIPES}stripes.fill(1, 0, 7); im = stripes.scale(4, 2, INTERP_BICUBIC)`, '7777 7777'],
    ['im.set_pixel(0, 0, 1); im.flip()', '..... ..... ....1'],
    ['im.set_pixel(0, 0, 1); im = im.rotate(450, 0)', '... ... ... ... 1..'],
    ['im.filled_polygon([[0, 0], [2, 2], [4, 0]], 1); im = im.clone().scale(5).rotate(0.001, 0)', '11111 .111. ..1..'],
  ])('%s', (code, rows) => {
    expect(picture(5, 3, code)).toBe(rows);
  });

  test('ARC_NO_EDGE joins the ends of an outline to the centre', () => {
    const centre = (style: string) =>
      evaluate(`${SQUARE}im.filled_arc(4, 4, 8, 8, 0, 90, 1, ${style})\nim.get_pixel(4, 4)`);
    expect([centre('ARC_NO_FILL'), centre('ARC_NO_FILL | ARC_NO_EDGE')]).toEqual([0, 1]);
  });

  test('a colour with alpha is mixed with what is there', () => {
    expect(evaluate(`${SQUARE}im.set_pixel(0, 0, true_color(254, 0, 0, 64))\ndecompose(im.get_pixel(0, 0))`)).toEqual({
      r: 126,
      g: 0,
      b: 0,
      a: 0,
    });
  });

  test('text has one glyph for each character', () => {
    const drawn = (text: string) => picture(12, 13, `im.string(0, 0, ${text}, nil, 1)`);
    expect(drawn("'żą'")).toBe(drawn('bytes([191, 177]).to_string()'));
    expect(drawn("'żą'")).not.toBe(drawn("'za'"));
    expect(drawn("'😀a'")).toBe(drawn("'?a'"));
    expect(drawn("'\\0a'")).toBe(drawn("' a'"));
  });
});

describe('flood fills', () => {
  const WALL = 'im.line(2, 0, 2, 2, 1)\n';

  test.each([
    [`${WALL}im.fill(0, 0, 2)`, '221.. 221.. 221..'],
    ['im.line(0, 1, 4, 1, 1); im.fill(0, 0, 2)', '22222 11111 .....'],
    ['im.set_clip(1, 0, 3, 1); im.fill(2, 0, 2)', '.222. .222. .....'],
    ['im.fill(5, 0, 2); im.fill(0, -1, 2); im.fill(0, 0, COLOR_STYLED)', '..... ..... .....'],
    [`${WALL}im.set_pixel(1, 1, 3); im.fill_to_border(-9, 0, 1, 2)`, '221.. 221.. 221..'],
    ['im.set_clip(1, 0, 3, 1); im.fill_to_border(2, 0, 1, 2)', '.222. .222. .....'],
  ])('%s', (code, rows) => {
    expect(picture(5, 3, code)).toBe(rows);
  });

  test.each(['fill(0, 0, 2)', 'fill_to_border(0, 0, 1, 2)'])('%s follows a path of half a million turns', (call) => {
    const code = `${IMPORT}var im = Image.new(1001, 1000)
      iter var x = 1; x < 1001; x += 2 { im.line(x, x % 4 == 1 ? 0 : 1, x, x % 4 == 1 ? 998 : 999, 1) }
      im.${call}
      [im.get_pixel(1000, 500), im.color_replace(0, 3)]`;
    expect(evaluate(code)).toEqual([2, false]);
  });
});

describe('colours and palettes', () => {
  test('a level past an end counts as that end', () => {
    expect(evaluate(`${SQUARE}[im.allocate_color(256, -1, 0, 255), true_color(0, 300)]`)).toEqual([0x7fff0000, 0xff00]);
  });

  test('a full palette gives -1, which cannot be drawn with', () => {
    const code = `${PALETTE}for n in 0..254 im.allocate_color(n)\nim.line(0, 0, 1, 1, im.allocate_color(1, 2, 3))`;
    expect(complaint(code)).toMatch(/^ValueError: -1 is not a colour for this image/);
  });

  test('pixels are read afresh after each conversion', () => {
    const code = `${PALETTE}im.set_pixel(1, 1, red)
      var seen = [im.get_pixel(1, 1)]
      im.palette_to_true_color()
      seen.append(im.get_pixel(1, 1))
      im.true_color_to_palette(false, 2)
      seen + [im.get_pixel(1, 1) == im.closest_color(255, 0, 0), im.meta().colors]`;
    expect(evaluate(code)).toEqual([1, 0xff0000, true, 2]);
  });

  test.each(['rotate(180, 0)', 'rotate(30, 1, INTERP_NEAREST_NEIGHBOUR)', 'scale(4, 4, INTERP_MITCHELL)'])(
    '%s leaves an image with a palette as it was',
    (call) => {
      const code = `${PALETTE}im.fill(0, 0, red)\nvar before = im.clone()\n[im.${call}.get_pixel(3, 3), im.compare(before)]`;
      expect(evaluate(code)).toEqual([0xff0000, 0]);
    },
  );

  test.each([
    ['', 0],
    ['other.set_pixel(7, 7, 1)', 1 + 4],
    ['other.fill(0, 0, 0x01000000)', 1 + 4],
    ['other = other.crop(0, 0, 7, 7)', 1 + 8 + 16],
    ['other.interlace(); other.color_transparent(0)', 128 + 32],
    ['other = Image.new(8, 8, false); other.allocate_color()', 256 + 2],
  ])('compare after %j', (change, bits) => {
    expect(evaluate(`${SQUARE}var other = im.clone()\n${change}\nim.compare(other)`)).toBe(bits);
  });
});

describe('an image that is made from another', () => {
  const DOTS = 'im.set_pixel(1, 2, red); im.set_pixel(5, 4, red); im.color_transparent(white)';

  describe.each([
    ['a palette', PALETTE],
    ['true colour', `${SQUARE}var white = 0xffffff, red = 0xff0000\nim.fill(0, 0, white)\n`],
  ])('in %s', (_, start) => {
    test.each([
      ['crop(1, 2, 6, 6)', 6, 6],
      ['auto_crop()', 5, 3],
      ['auto_crop(CROP_SIDES)', 5, 3],
      ['scale(16, 16, INTERP_NEAREST_NEIGHBOUR).crop(2, 4, 9, 9)', 9, 9],
    ])('keeps its transparent pixels after %s', (call, width, height) => {
      const code = `${start}${DOTS}
        var made = im.${call}, size = made.meta(), sheet = Image.new(9, 9)
        sheet.fill(0, 0, 7)
        sheet.copy(made, 0, 0, 0, 0, 4, 1)
        [size.width, size.height, sheet.get_pixel(0, 0), sheet.get_pixel(3, 0)]`;
      expect(evaluate(code)).toEqual([width, height, 0xff0000, 7]);
    });
  });

  test.each(['crop(0, 0, 8, 8)', 'auto_crop(CROP_WHITE)', 'scale(7, 7, INTERP_BOX)', 'rotate(90, 0)'])(
    'has what lies outside the clip after %s',
    (call) => {
      const code = `${SQUARE}im.fill(0, 0, 9); im.set_clip(0, 0, 1, 1)\n[im.${call}.get_pixel(4, 4), im.get_clip()]`;
      expect(evaluate(code)).toEqual([9, [0, 0, 1, 1]]);
    },
  );

  test.each(['scale(50, 50, method)', 'rotate(30, 0, method)'])('keeps its colour with every method of %s', (call) => {
    const code = `${IMPORT}var im = Image.new(40, 40)
      im.fill(0, 0, true_color(0, 200, 0))
      to_list(0..(WELSH + 1)).filter(@(method) {
        var made = im.${call}
        return to_list(20..30).some(@(n) => abs(decompose(made.get_pixel(n, n)).g - 200) > 4)
      })`;
    expect(evaluate(code)).toEqual([]);
  });
});

describe('what libgd must not be given', () => {
  const TOO_MUCH = /^RangeError: this would visit more than 1073741824 pixels/;

  test.each<[string, RegExp]>([
    ['Image.new(0, 5)', /^ValueError: an image must be at least 1 by 1 pixels, not 0 by 5/],
    ['Image.new(32768, 1)', /^RangeError: an image of 32768 by 1 pixels is too large/],
    ['im.scale(20000)', /^RangeError: an image of 20000 by 20000 pixels is too large/],
    ['im.crop(0, 0, 1 / 0, 1)', /^RangeError: an image of/],
    ['Image.new(30000, 1).rotate(45, 0)', /^RangeError: an image of 21214 by 21214/],
    ['Image.new(1, 30000).scale(30000, 1, INTERP_BOX)', /^RangeError: the intermediate image/],
    ['im.line(0, 0, 0 / 0, 1, 1)', /^ValueError: x2 must be between -500000000 and 500000000/],
    ["im.line(0, '0', 1, 1, 1)", /^TypeError: y1 must be a number, string given/],
    ['im.line(0, 0, 1, 1, 0xff000000)', /^ValueError: 4278190080 is not a colour/],
    ['im.ellipse(0, 0, 9000000, 9000000, 1)', /^ValueError: width must be between/],
    ['im.filled_ellipse(0, 0, 900000, 900000, 1)', TOO_MUCH],
    ['im.dashed_line(0, 0, 400000, 1, 1)', TOO_MUCH],
    ['im.set_thickness(30000); im.rectangle(0, 0, 99999, 99999, 1)', TOO_MUCH],
    ['im.copy(im, 0, 0, 0, 0, 99999, 99999)', TOO_MUCH],
    ['im.copy_resampled(im, 0, 0, 0, 0, 1, 30000, 30000, 30000)', TOO_MUCH],
    ['im.copy_rotated(im, 0, 0, 0, 0, 30000, 1, 5)', TOO_MUCH],
    ['im.set_brush(Image.new(2000, 2000)); im.filled_ellipse(4, 4, 99, 99, COLOR_BRUSHED)', TOO_MUCH],
    ['im.filled_polygon(to_list(0..99999).map(@(n) => [-n, n % 2 * 7]), 1)', TOO_MUCH],
    ['im.polygon([[0, 0], [1, 1], [2]], 1)', /^ValueError: invalid points data/],
    ['im.polygon([[0, 0], [1, 1]], 1)', /^ValueError: a minimum of three points expected/],
    ['im.set_antialiased(COLOR_ANTI_ALISED)', /^ValueError: -7 is not a colour/],
    ['im.set_style([COLOR_STYLED])', /^ValueError: -2 is not a colour/],
    ['im.set_style([])', /^ValueError: a style needs at least one colour/],
    ['im.fill(0, 0, COLOR_TILED)', /^ValueError: the image has no tile/],
    [
      'im.clone().use(im.set_brush); im.line(0, 0, 5, 5, COLOR_BRUSHED)',
      /^ValueError: the image's brush has been closed/,
    ],
    [
      'var other = im.clone(); other.close(); im.copy(other, 0, 0, 0, 0, 1, 1)',
      /^ArgumentError: the image has been closed/,
    ],
    ["im.string(0, 0, 'a', im.get_pointer())", /^TypeError: string\(\) expects argument 4 as font/],
    ['ImageResource(FONT_SMALL)', /^TypeError: ImageResource\(\) expects an image's pointer/],
    [
      "import reflect\nreflect.set_prop(im, '_ptr', FONT_SMALL); im.negate()",
      /^TypeError: this ImageResource has no image/,
    ],
    ['im.true_color_to_palette(true, 0)', /^ValueError: colors_wanted must be at least 1/],
    ['im.auto_crop(CROP_BLACK)', /^Exception: cannot crop the image: all of it is border/],
  ])('%s', (code, message) => {
    expect(complaint(SQUARE + code)).toMatch(message);
  });
});

describe('closing', () => {
  test('two objects for one image free it once, and its meta outlives it', () => {
    const code = `${SQUARE}var twin = ImageResource(im.get_pointer())
      im.use(@(_) { im.close() })
      twin.close()
      catch { twin.negate() } as error
      [error.message, im.meta().width]`;
    expect(evaluate(code)).toEqual(['the image has been closed', 8]);
  });

  test('use closes the image when its function raises', () => {
    const code = `${SQUARE}catch { im.use(@(_) { raise Exception('stop') }) }\nim.negate()`;
    expect(complaint(code)).toBe('ArgumentError: the image has been closed');
  });

  test('use keeps the image open while its function waits for a promise', async () => {
    const blade = new Blade();
    blade.set('later', () => Promise.resolve(5));
    await blade.runAsync(`${SQUARE}var seen\nim.use(@(_) { im.fill(0, 0, later()); seen = im.get_pixel(1, 1) })`);
    expect(blade.get('seen')).toBe(5);
    expect(() => blade.run('im.negate()')).toThrow('the image has been closed');
    blade.close();
  });

  test('images that the program loses are freed, and the one that it keeps is not', () => {
    const before = process.memoryUsage.rss();
    const blade = new Blade();
    const code = `${SQUARE}im.fill(0, 0, 9)\nfor n in 0..250 Image.new(1000, 1000).flip(FLIP_VERTICAL)\nim.get_pixel(1, 1)`;
    expect(blade.run(code)).toBe(9);
    expect(process.memoryUsage.rss() - before).toBeLessThan(600e6);
    blade.close();
  });
});

test('a subclass has the methods, and the parts of the module can be imported', () => {
  const code = `import imagine.resource { ImageResource }
    import imagine.image { Image }
    import imagine.flips
    class Badge < ImageResource {
      Badge() { parent(Image.new(2, 1).get_pointer()) }
    }
    var badge = Badge()
    badge.set_pixel(0, 0, 5)
    badge.flip(flips.FLIP_HORIZONTAL)
    badge.get_pixel(1, 0)`;
  expect(evaluate(code)).toBe(5);
});

test('threads share an image, and see it converted and closed', async () => {
  const code = `${PALETTE}import thread
    im.get_pixel(0, 0)
    thread.start(@(_) { im.string(0, 0, ' ', FONT_SMALL, red); im.fill(0, 0, red); im.palette_to_true_color() }).await()
    echo hex(im.get_pixel(0, 0))
    thread.start(@(_) { im.close() }).await()
    catch { im.negate() } as error
    echo error.message`;
  const outcome = await script(code, { env: ON_WORKERS });
  expect(outcome).toEqual({ stdout: 'ff0000\nthe image has been closed\n', stderr: '', status: 0 });
});

test('libgd is loaded for the first image, from where BLADE_LIBGD says', async () => {
  const { stdout, stderr } = await script(`${IMPORT}echo true_color(0, 1)\nImage.new(1, 1)`, {
    env: { BLADE_LIBGD: 'no-such-libgd' },
  });
  expect(stdout).toBe('256\n');
  expect(stderr).toContain('could not load the library that BLADE_LIBGD names');
});
