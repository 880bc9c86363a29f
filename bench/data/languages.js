const words = (text) => text.trim().split(/\s+/);

// All ASCII on purpose: one other character takes a whole page off the peers' fastest encoding path.
export const english = {
  space: ' ',
  fullStop: '.',
  words: words(`
    a an the of to in on for with and or from by is are it this that each every
    oak steel linen wool copper ceramic leather canvas bamboo glass walnut cotton
    lamp kettle jacket blanket backpack notebook chair basket bottle lantern shelf
    light warm sturdy compact folding waterproof classic everyday adjustable recycled
    keeps holds fits lasts carries opens travels protects arrives washes
    kitchen garden winter morning journey weekend workshop mountain river window`),
};

const russian = {
  space: ' ',
  fullStop: '.',
  words: words(`
    и в на для из с лампа чайник куртка одеяло рюкзак стул корзина тёплый лёгкий прочный
    складной стальной дубовый кухня сад зима утро дорога хранит служит подходит`),
};

const arabic = {
  space: ' ',
  fullStop: '.',
  words: words(`
    في من مع على مصباح إبريق سترة بطانية حقيبة كرسي سلة دافئ خفيف متين خشب قطن
    مطبخ حديقة شتاء صباح رحلة يحفظ يناسب`),
};

const japanese = {
  space: '',
  fullStop: '。',
  words: words(`
    の に と で を ランプ やかん 上着 毛布 リュック 椅子 かご 暖かい 軽い 丈夫な 折りたたみ
    木製 台所 庭 冬 朝 旅行 使える 便利 🎁`),
};

export const nonLatinLanguages = [russian, arabic, japanese];
