// These are the usual ways to have Jest read TypeScript.
const TRANSFORMS = {
  babel: [
    'babel-jest',
    {
      presets: [
        ['@babel/preset-env', { targets: { node: 'current' } }],
        '@babel/preset-typescript',
      ],
    },
  ],
  'ts-jest': [
    'ts-jest',
    { tsconfig: { allowJs: true, isolatedModules: true, esModuleInterop: true, target: 'es2022' } },
  ],
  swc: '@swc/jest',
};

module.exports = {
  projects: process.env.TRANSFORMS.split(',').flatMap((name) =>
    ['node', 'jsdom'].map((testEnvironment) => ({
      displayName: `${name} ${testEnvironment}`,
      testEnvironment,
      testPathIgnorePatterns: testEnvironment === 'node' ? ['\\.dom\\.'] : [],
      transform: { '\\.[jt]s$': TRANSFORMS[name], '\\.eipc$': 'eipc/jest' },
    })),
  ),
};
