//! The chip as a program sees it, through its two ports.

use super::*;

const SPRITES: u16 = 0x1B00;
const SHAPES: u16 = 0x3800;

fn chip(registers: [u8; 8]) -> Tms9918 {
    let mut vdp = Tms9918::default();
    for (number, value) in (0..).zip(registers) {
        vdp.write_control(value);
        vdp.write_control(TO_REGISTER | number);
    }
    store(&mut vdp, SPRITES, &[END_OF_SPRITES]);
    vdp
}

fn store(vdp: &mut Tms9918, address: u16, bytes: &[u8]) {
    let [high, low] = address.to_be_bytes();
    vdp.write_control(low);
    vdp.write_control(high | FOR_WRITING);
    bytes.iter().for_each(|&byte| vdp.write_data(byte));
}

/// Graphics I on a grey backdrop, with shape 0 a solid block.
fn with_sprites(size_bits: u8, sprites: &[[u8; 4]]) -> Tms9918 {
    let mut vdp = chip([0, 0xC0 | size_bits, 6, 0x80, 0, 0x36, 7, 14]);
    store(&mut vdp, SHAPES, &[0xFF; 8]);
    store(
        &mut vdp,
        SPRITES,
        &[sprites.as_flattened(), &[END_OF_SPRITES]].concat(),
    );
    vdp
}

fn row(vdp: &Tms9918, y: usize, x: usize, length: usize) -> Vec<u8> {
    vdp.render()[y * WIDTH + x..][..length].to_vec()
}

#[test]
fn memory_reads_back_and_the_address_wraps() {
    let mut vdp = Tms9918::default();
    store(&mut vdp, 0x3FFF, &[1, 2, 3]);
    vdp.write_control(0xFF);
    vdp.write_control(0x3F);
    assert_eq!(
        [vdp.read_data(), vdp.read_data(), vdp.read_data()],
        [1, 2, 3]
    );
    assert_eq!(vdp.peek(0), 2);
}

#[test]
fn text_has_six_dot_cells_inside_a_margin() {
    let mut vdp = chip([0, 0xD0, 1, 0, 1, 0, 0, 0x47]);
    store(&mut vdp, 0x0400, &[1, 1]);
    store(&mut vdp, 0x0808, &[0b1000_0111]);
    assert_eq!(row(&vdp, 0, 7, 8), [7, 4, 7, 7, 7, 7, 4, 4]);
}

#[test]
fn graphics_1_colours_eight_names_at_a_time() {
    let mut vdp = chip([0, 0xC0, 6, 0x80, 0, 0x36, 7, 14]);
    store(&mut vdp, 0x1800, &[7, 8]);
    store(&mut vdp, 7 * 8, &[0x01]);
    store(&mut vdp, 8 * 8, &[0x80]);
    store(&mut vdp, 0x2000, &[0x23, 0x40]);
    assert_eq!(row(&vdp, 0, 6, 4), [3, 2, 4, 14]);
}

#[test]
fn graphics_2_has_a_table_for_each_third_unless_masked() {
    let mut vdp = chip([2, 0xC0, 6, 0xFF, 3, 0x36, 7, 1]);
    store(&mut vdp, 0x0000, &[0x80]);
    store(&mut vdp, 0x0800, &[0x40]);
    store(&mut vdp, 0x2800, &[0x56]);
    assert_eq!(row(&vdp, 64, 0, 2), [6, 5]);
    vdp.set_register(4, 0);
    assert_eq!(row(&vdp, 64, 0, 2), [5, 6]);
}

#[test]
fn multicolour_takes_two_bytes_of_a_pattern_for_each_row() {
    let mut vdp = chip([0, 0xC8, 6, 0, 0, 0x36, 7, 1]);
    store(&mut vdp, 0, &[0x23, 0x45, 0x67]);
    let blocks = [0, 4, 8].map(|y| row(&vdp, y, 3, 2));
    assert_eq!(blocks, [[2, 3], [4, 5], [6, 7]]);
}

#[test]
fn a_blanked_display_is_all_backdrop() {
    let mut vdp = with_sprites(0, &[[0, 0, 0, 2]]);
    vdp.set_register(1, 0x80);
    assert!(vdp.render().iter().all(|&code| code == 14));
}

#[test]
fn the_lowest_sprite_is_in_front_unless_transparent() {
    let vdp = with_sprites(0, &[[9, 0, 0, 0], [9, 2, 0, 2], [9, 4, 0, 3]]);
    assert_eq!(row(&vdp, 10, 1, 12), [14, 2, 2, 2, 2, 2, 2, 2, 2, 3, 3, 14]);
    assert_eq!(row(&vdp, 9, 2, 1), [14]);
}

#[test]
fn sprites_slide_off_every_edge() {
    let vdp = with_sprites(control::MAGNIFY, &[[0xF0, 18, 0, 0x82], [190, 255, 0, 3]]);
    assert_eq!(
        [row(&vdp, 0, 0, 3), row(&vdp, 1, 0, 3)],
        [[2, 2, 14], [14, 14, 14]]
    );
    assert_eq!(
        [row(&vdp, 191, 254, 2), row(&vdp, 191, 0, 2)],
        [[14, 3], [14, 14]]
    );
}

#[test]
fn a_large_sprite_is_four_shapes_in_two_columns() {
    let mut vdp = with_sprites(control::LARGE_SPRITES, &[[255, 0, 7, 2]]);
    store(&mut vdp, SHAPES + 6 * 8, &[0x80]);
    assert_eq!(row(&vdp, 0, 7, 3), [14, 2, 14]);
}

#[test]
fn a_fifth_sprite_is_hidden_and_reported_once_the_frame_flag_is_clear() {
    let mut vdp = with_sprites(0, &[]);
    vdp.advance_to(FRAME_MICROSECONDS);
    let five: Vec<u8> = (0..5).flat_map(|number| [20, number * 10, 0, 2]).collect();
    store(&mut vdp, SPRITES, &[&five[..], &[END_OF_SPRITES]].concat());
    assert_eq!([row(&vdp, 21, 30, 1), row(&vdp, 21, 40, 1)], [[2], [14]]);
    assert_eq!(vdp.read_status() & !status::SPRITE_NUMBER, status::FRAME);
    assert_eq!(vdp.read_status(), status::FIFTH_SPRITE | 4);
}

#[test]
fn coincidence_is_kept_until_it_is_read() {
    let mut vdp = with_sprites(0, &[[20, 20, 0, 0], [27, 27, 0, 3]]);
    vdp.advance_to(FRAME_MICROSECONDS);
    store(&mut vdp, SPRITES + 5, &[28]);
    assert_ne!(vdp.read_status() & status::COINCIDENCE, 0);
    vdp.advance_to(2 * FRAME_MICROSECONDS);
    assert_eq!(vdp.read_status() & status::COINCIDENCE, 0);
}

#[test]
fn sprites_do_not_touch_off_the_screen() {
    let vdp = with_sprites(
        0,
        &[
            [20, 0, 0, 0x82],
            [20, 0, 0, 0x83],
            [200, 9, 0, 2],
            [200, 9, 0, 2],
        ],
    );
    assert!(!vdp.scan_sprites().coincidence);
}
